"""Run a sandbox forward in time."""

from collections.abc import Callable
from datetime import datetime

from settlements.models import Job
from settlements.operations import jobs, outbox
from settlements.operations.market import move_clock
from settlements.queries import market
from settlements.rules import intervals
from settlements.rules.errors import Refusal


def advance(to: datetime, *, after_job: Callable[[Job], None] = lambda job: None, sends_mail: bool = True) -> None:
    """Move the clock to each job in turn and run it, as beat and the workers would have."""
    if not market.setup().is_sandbox:
        raise Refusal("Only a sandbox has a clock that can be advanced.")
    if to < (now := market.now()):
        raise Refusal(f"The clock only moves forward, and it is already at {now:%Y-%m-%dT%H:%M}.")
    jobs.plan(through=intervals.market_date(to))
    while (upcoming := jobs.due_by(to).first()) and upcoming.next_attempt_at:
        move_clock(upcoming.next_attempt_at)
        if job := jobs.run_first(jobs.due_by(market.now()).filter(pk=upcoming.pk), wait=True):
            if job.status == Job.Status.FAILED:
                raise Refusal(f"{job} failed, so the clock stays at {market.now():%Y-%m-%dT%H:%M}. {job.note}")
            after_job(job)
    move_clock(to)
    if sends_mail:
        outbox.retry()
        outbox.deliver()
