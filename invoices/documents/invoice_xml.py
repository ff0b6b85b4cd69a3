"""An invoice in the form of ERCOT's Settlement_Invoice.xsd, Default_Uplift_Invoice.xsd or Misc_Invoice.xsd."""

import textwrap

from invoices.models import Invoice, Kind, Uplift
from invoices.queries import invoices
from settlements.documents import xml
from settlements.rules.intervals import MARKET_TIME


def render(invoice: Invoice) -> bytes:
    forms = {Kind.SETTLEMENT: _settlement, Kind.DEFAULT_UPLIFT: _default_uplift}
    return xml.as_bytes(forms.get(Kind(invoice.kind), _miscellaneous)(invoice))


def _miscellaneous(invoice: Invoice) -> xml.Element:
    document = xml.root("Misc_Invoice")
    _add_accounts(document, invoice)
    data = xml.add(document, "InvoiceData")
    for line in invoice.lines.order_by("pk"):
        parts = [*textwrap.wrap(xml.token(line.description, 256), 64, max_lines=4), "", "", "", ""]
        descriptions = zip(("One", "Two", "Three", "Four"), parts, strict=False)
        xml.add(
            data, "InvoiceDetail", **{f"Description{nth}": text for nth, text in descriptions}, DetailAmount=line.amount
        )
    _add_summary(document, invoice, Category=invoice.get_kind_display())
    return document


def _default_uplift(invoice: Invoice) -> xml.Element:
    document, uplift = xml.root("DEF_Invoice"), Uplift.objects.get(cycle=invoice.cycle_id)
    _add_accounts(document, invoice)
    group = xml.add(xml.add(document, "UpliftInvoiceData"), "UpliftGroup")
    group.set("name", str(uplift))
    for cover in uplift.covers.select_related("invoice").order_by("pk"):
        xml.add(
            group,
            "UpliftDetail",
            InvoiceDue=cover.invoice.due_date,
            Reference=cover.invoice,
            UpliftedAmount=cover.amount,
        )
    xml.add(
        group,
        "UpliftHeader",
        Subtotal=uplift.short_paid,
        PreviousUplifts=uplift.uplifted_before,
        Reduction=uplift.expected_from_plans,
        Total=uplift.amount,
    )
    xml.fill(group, BillableAmount=invoice.amount)
    _add_summary(document, invoice, TimePeriod=f"{uplift.month:%b %Y}".upper())
    return document


def _settlement(invoice: Invoice) -> xml.Element:
    document = xml.root("STL_Invoice")
    _add_accounts(document, invoice)
    data, days = xml.add(document, "InvoiceData"), []
    for category in invoices.categories(invoice):
        group = xml.add(data, "InvoiceGroup")
        group.set("name", category.kind.label)
        for statement in category.statements:
            run = statement.run
            days.append(run.operating_day)
            xml.add(
                group,
                "InvoiceDetail",
                StatementType=run.kind,
                OperatingDate=run.operating_day,
                StatementID=statement.statement_id,
                SaveChannel=run.version,
                StatementAmount=statement.net_amount,
            )
        xml.fill(group, Subtotal=category.subtotal)
    _add_summary(document, invoice, TimePeriod=f"{min(days):%m/%d/%Y} - {max(days):%m/%d/%Y}")
    return document


def _add_accounts(document: xml.Element, invoice: Invoice) -> None:
    accounts = xml.add(document, "AccountSection")
    recipient = xml.add(
        accounts,
        "RecipientSection",
        RecipientAccountName=xml.token(invoice.recipient["name"]),
        RecipientAccountID=invoice.participant_id,
    )
    for section, prefix, party in (
        (recipient, "Recipient", invoice.recipient),
        (xml.add(accounts, "ERCOT_SECTION"), "ERCOT", invoice.operator),
    ):
        details = {
            "FinancialInst": party["bank_name"],
            "BankName": party["bank_name"],
            "BankAcctNum": party["account_number"],
            "RoutingNum": party["routing_number"],
        }
        xml.fill(section, **{f"{prefix}{name}": xml.token(value) for name, value in details.items()})


def _add_summary(document: xml.Element, invoice: Invoice, **heading: str) -> None:
    xml.add(
        document,
        "SummarySection",
        **heading,
        InvoiceID=invoice.number,
        InvoiceDate=invoice.invoice_date,
        InvoiceDueDate=invoice.due_date,
        InvoiceDueTime=f"{invoice.due_at.astimezone(MARKET_TIME):%H:%M}",
        InvoiceTerms=invoice.overdue_terms,
        InvoicePayoutDate=invoice.payout_date,
        InvoiceTotal=invoice.amount,
    )
