from disputes.models.deadlines import Extension, MissingStatement
from disputes.models.disputes import Dispute
from disputes.models.records import DailyReport, Event, Evidence, Landing, Remedy

__all__ = ["DailyReport", "Dispute", "Event", "Evidence", "Extension", "Landing", "MissingStatement", "Remedy"]
