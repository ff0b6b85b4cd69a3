"""`serve` and `demo`, with real beat, worker, broker, mail server and browser."""

import email
import email.policy
import os
import queue
import re
import shutil
import socket
from contextlib import contextmanager

import pytest
from aiosmtpd.controller import Controller
from playwright.sync_api import sync_playwright

from tests.support import PARTICIPANTS, pdf_text, table, trade

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


class MailServer:
    """Turns one of QBETA's two addresses away the first time, as a busy server would."""

    def __init__(self):
        self.received, self.busy_for = queue.Queue(), {"billing@beta.example"}

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address in self.busy_for:
            self.busy_for.remove(address)
            return "450 Try again later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.received.put((*envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.default)))
        return "250 OK"


@pytest.fixture
def mail_server(installation):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    controller = Controller(MailServer(), hostname="127.0.0.1", port=port)
    controller.start()
    installation.environment["EMAIL_URL"] = f"smtp://127.0.0.1:{port}"
    yield controller.handler
    controller.stop()


@pytest.fixture
def page():
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page()


@contextmanager
def serving(installation, *arguments):
    server = installation.start(*arguments, "--port", 0)
    try:
        yield server
    finally:
        server.terminate()
        server.communicate(timeout=60)
    assert (server.returncode, installation.is_database_running) == (0, False)


def test_beat_and_a_worker_take_a_due_job_to_a_received_pdf(installation, mail_server):
    installation.run("init", "--sandbox", "2025-03-03")
    installation.run(
        "ingest",
        installation.file("p.csv", PARTICIPANTS.replace("@beta.example", "@beta.example;b@beta.example")),
        installation.file("day.csv", trade()),
    )
    move_the_clock_alone = (
        "from settlements.operations import market; from tests.support import instant;"
        "market.move_clock(instant('2025-03-05T16:00'))"
    )

    with serving(installation, "serve") as server:
        assert server.stdout.readline().startswith("Serving at http://127.0.0.1:")
        installation.run("shell", "--command", move_the_clock_alone)
        received = dict(mail_server.received.get(timeout=120) for _ in range(3))

    (attachment,) = received["billing@beta.example"].iter_attachments()
    assert attachment.get_filename() == "STL1002.pdf"
    assert "due from you $1,580.50 Pay by 17:00 Central time on Friday, March 7, 2025" in pdf_text(
        attachment.get_content()
    )
    assert (len(received), mail_server.received.empty()) == (3, True)


def test_analyst_signs_in_to_the_demo_and_follows_an_invoice_to_its_intervals(installation, page):
    errors = []
    page.on("console", lambda message: errors.append(message.text) if message.type == "error" else None)

    with serving(installation, "demo", "--today", "2025-11-10") as server:
        address = re.search(r"http://\S+", server.stdout.readline())[0]
        *_, user, password = server.stdout.readline().split()
        page.goto(address)
        page.get_by_label("Email").fill(user)
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("link", name="Invoices", exact=True).click()
        page.get_by_label("Invoice date").fill("2025-11-07")
        page.get_by_role("button", name="Filter").click()
        page.get_by_role("link", name=re.compile("^STL")).click()
        figure = page.locator(".figure").inner_text()
        with page.expect_download() as download:
            page.get_by_role("link", name="PDF").click()
        assert figure in pdf_text(download.value.path().read_bytes())
        page.get_by_role("link", name="RTM-20251102-QARMADILLO-1").click()
        page.get_by_role("link", name="RTEIAMT").click()
        page.wait_for_url("**/RTEIAMT/")
        assert page.get_by_role("region", name="By interval").locator("tbody tr").count() == 100

        assert errors == []
        assert {row["status"] for row in table(installation.run("report", "jobs", "--format", "csv").stdout)} == {
            "DONE"
        }
        installation.run("verify")
