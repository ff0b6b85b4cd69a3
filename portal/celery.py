"""The Celery app. `serve` gives its workers and beat the broker's address in REDIS_URL."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

TICK_SECONDS = 3

app = Celery("trueup", include=["settlements.tasks"])
app.conf.update(
    broker_url=os.environ.get("REDIS_URL", "").replace("unix://", "redis+socket://", 1),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    timezone="UTC",
    task_ignore_result=True,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={"tick": {"task": "settlements.tasks.tick", "schedule": TICK_SECONDS, "options": {"expires": 30}}},
)
