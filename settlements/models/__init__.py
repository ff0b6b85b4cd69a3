from settlements.models.inputs import Batch, Series, SettlementPoint
from settlements.models.jobs import ClosedDay, Job
from settlements.models.market import Holiday, MarketSetup, Rate, RulebookPeriod
from settlements.models.messages import Document, Mail, Notice
from settlements.models.recipients import Contact, CounterParty, Participant
from settlements.models.statements import FundTotal, IntervalAmounts, Run, Statement, StatementLine

__all__ = [
    "Batch",
    "ClosedDay",
    "Contact",
    "CounterParty",
    "Document",
    "FundTotal",
    "Holiday",
    "IntervalAmounts",
    "Job",
    "Mail",
    "MarketSetup",
    "Notice",
    "Participant",
    "Rate",
    "RulebookPeriod",
    "Run",
    "Series",
    "SettlementPoint",
    "Statement",
    "StatementLine",
]
