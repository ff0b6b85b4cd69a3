import pytest

from portal import accounts
from tests.support import metered, trade


@pytest.fixture
def billed(sandbox):
    """STL1001 and STL1002 bill the DAM to QALPHA and QBETA; STL1003 to STL1005 bill the RTM Initial of the next day."""
    sandbox.load(trade(), metered("2025-03-04"))
    sandbox.advance("2025-03-10")
    return sandbox


@pytest.fixture
def beta(billed):
    return accounts.add_user("analyst@beta.example", participant_ids=["QBETA"])[0]


@pytest.fixture
def staff(billed):
    return accounts.add_user("staff@operator.example", participant_ids=[])[0]
