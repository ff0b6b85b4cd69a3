"""One Operating Day, Monday 2025-05-19, whose deadlines cross Memorial Day (May 26) and Thanksgiving."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from portal import accounts
from settlements.models import MarketSetup
from tests.support import Sandbox, determinants, instant

DAY = "2025-05-19"
DAM = {
    "market": "DAM",
    "operating_days": [DAY],
    "charge_type": "DAEPAMT",
    "start_interval": 1,
    "end_interval": 24,
    "amount": "316.10",
    "dispute_type": "CALCULATION",
    "reason": "We bought 40 MW, not 50.",
    "contact_name": "Settlements desk",
    "contact_email": "desk@beta.example",
    "contact_phone": "555-0100",
}
RTM = {"market": "RTM", "charge_type": "RTEIAMT", "end_interval": 96, "dispute_type": "METER_DATA", "amount": "50.00"}


class SparseSandbox(Sandbox):
    def leap(self, when, **options):
        """Run what is on the calendar, but put only the last of the days in between on it."""
        eve = instant(when).date() - timedelta(1)
        MarketSetup.objects.filter(planned_through__lt=eve).update(planned_through=eve)
        self.advance(when, **options)

    def notices(self, start):
        return [row["text"] for row in self.report("notices") if row["title"].startswith(start)]


def at_no_price(hub):
    """So that DAM awards at the hub add nothing to the RTM."""
    return determinants(*(f"RTSPP,,{hub},,,,{interval},0" for interval in range(1, 5)), day=DAY)


def load_of_beta(megawatt_hours, day=DAY):
    return determinants(f"RTAML,QBETA,LZ_NORTH,,,,1,{megawatt_hours}", day=day)


def upload(content, name="evidence.txt"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


class Caller:
    """A user of the API, who is signed in to the pages too."""

    def __init__(self, email, *participants, role=None):
        user = accounts.add_user(email, participant_ids=participants, role=role)[0]
        self.client = Client(headers={"Authorization": f"Bearer {accounts.issue_token(user)}"})
        self.client.force_login(user)

    def post(self, route="", headers=None, **data):
        has_files = any(key in data for key in ("evidence", "corrections"))
        encoding = {} if has_files else {"content_type": "application/json"}
        return self.client.post(f"/api/v1/disputes/{route}", data, headers=headers, **encoding)

    def file(self, **changes):
        response = self.post(**DAM | changes)
        assert response.status_code == 201, response.text
        return response.json()

    def attempt(self, step, number="DSP1001", **data):
        return self.post(f"{number}/{step}/", **data)

    def take(self, step, number="DSP1001", **data):
        response = self.attempt(step, number, **data)
        assert response.status_code == 200, response.text
        return response.json()

    def see(self, number="DSP1001"):
        return self.client.get(f"/api/v1/disputes/{number}/").json()

    def standing(self, number="DSP1001"):
        found = self.see(number)
        return found["status"], found["resolution"]
