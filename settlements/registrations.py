"""What this app plugs into the calendar, the file intake and the document store."""

from settlements.documents import statement_pdf, store
from settlements.operations import bank_changes, ingestion, jobs, points, recipients, sandbox, statement_jobs
from settlements.readers.participants import Registration
from settlements.readers.points import TypedPoint

jobs.register(statement_jobs.KIND)
ingestion.register(Registration, recipients.store)
ingestion.register(TypedPoint, points.store)
store.register(statement_pdf.KIND, statement_pdf.render)
sandbox.register_approval(bank_changes.approve_pending)
