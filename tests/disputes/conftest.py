import pytest

from tests.disputes.support import DAY, Caller, SparseSandbox, at_no_price
from tests.support import metered, trade


@pytest.fixture
def market(db):
    """It is the evening of 2025-05-21. The DAM Statement has posted, and STL1002 bills $1,580.50 to QBETA.

    The RTM Initial posts on May 27, the Final on July 14 and the True-Up on November 17.
    """
    sandbox = SparseSandbox.create(DAY)
    sandbox.load(trade(DAY), metered(DAY), at_no_price("HB_NORTH"))
    sandbox.advance("2025-05-21T17:00")
    yield sandbox
    assert "no differences" in sandbox.command("verify")


@pytest.fixture
def beta(market):
    return Caller("analyst@beta.example", "QBETA")


@pytest.fixture
def staff(market):
    return Caller("staff@operator.example")


@pytest.fixture
def opened(beta, staff):
    """DSP1001, about QBETA's DAM purchase, was filed and opened on 2025-05-21."""
    beta.file()
    staff.take("open")
