"""Documents as HTTP responses, the same on pages and in the API."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from invoices.documents import invoice_pdf, invoice_xml
from invoices.models import Invoice
from invoices.queries import invoices
from settlements.documents import statement_csv, statement_pdf, statement_xml, store
from settlements.models import Statement

CONTENT_TYPES = {"pdf": "application/pdf", "xml": "application/xml", "csv": "text/csv; charset=utf-8"}


def statement(found: Statement, extension: str) -> HttpResponse:
    render = {
        "pdf": lambda: store.pdf(statement_pdf.KIND, found.statement_id),
        "xml": lambda: statement_xml.render(found, invoices.numbers_of_versions(found)),
        "csv": lambda: statement_csv.render(found),
    }
    return attachment(found.statement_id, extension, render[extension]())


def invoice(found: Invoice, extension: str) -> HttpResponse:
    content = store.pdf(invoice_pdf.KIND, found.number) if extension == "pdf" else invoice_xml.render(found)
    return attachment(found.number, extension, content)


def attachment(name: str, extension: str, content: bytes) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(True, f"{name}.{extension}"),
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(content, content_type=CONTENT_TYPES[extension], headers=headers)
