"""Run the web server, a worker and beat together, and stop them together."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

import redis
from django.conf import settings

from portal import home
from portal.embedded import broker
from settlements.rules.errors import Refusal

_STOP_SECONDS = 25


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise Refusal(f"Cannot listen on {host}, port {port}: {error}. Choose another with --port.") from None


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def serve(listener: socket.socket, *, workers: int, on_start: Callable[[], None]) -> None:
    """Returns on SIGTERM or SIGINT. If one of the three ends by itself, the others are stopped and this raises."""
    stopping = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    celery = ["celery", "--quiet", "--app=portal.celery"]
    commands = {
        "web server": [
            *("gunicorn", "portal.wsgi", f"--bind=fd://{listener.fileno()}", f"--workers={workers}", "--threads=4"),
            *("--timeout=120", "--graceful-timeout=5", "--log-level=warning", "--no-control-socket"),
        ],
        "worker": [*celery, "worker", f"--concurrency={workers}", "--without-mingle", "--without-gossip"],
        "beat": [*celery, "beat"],
    }
    with ExitStack() as stack:
        environment = os.environ | {
            "REDIS_URL": _checked(settings.REDIS_URL) if settings.REDIS_URL else stack.enter_context(broker.running()),
            "TRUEUP_HOME": str(settings.HOME),
            "TRUEUP_URL": settings.PORTAL_URL or address(listener),
        }
        children = stack.enter_context(_running(commands, environment, listener))
        on_start()
        while not stopping.wait(0.2):
            for name, child in children.items():
                if child.poll() is not None:
                    raise Refusal(f"The {name} ended with status {child.returncode}, so everything was stopped.")


def _checked(url: str) -> str:
    try:
        redis.Redis.from_url(url, socket_connect_timeout=5, socket_timeout=5).ping()
    except (redis.RedisError, ValueError) as error:
        raise Refusal(f"The server that REDIS_URL names does not answer: {error}") from None
    return url


@contextmanager
def _running(
    commands: dict[str, list[str]], environment: dict[str, str], listener: socket.socket
) -> Iterator[dict[str, subprocess.Popen[bytes]]]:
    children: dict[str, subprocess.Popen[bytes]] = {}
    try:
        for name, command in commands.items():
            children[name] = subprocess.Popen(
                [sys.executable, "-m", *command],
                env=environment,
                cwd=home.ROOT,
                stdout=sys.stderr,
                pass_fds=[listener.fileno()] if command[0] == "gunicorn" else [],
                process_group=0,
            )
        yield children
    finally:
        for child in children.values():
            child.terminate()
        deadline = time.monotonic() + _STOP_SECONDS
        for child in children.values():
            try:
                child.wait(max(0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                os.killpg(child.pid, signal.SIGKILL)
                child.wait()
