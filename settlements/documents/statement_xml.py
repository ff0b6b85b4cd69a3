"""A statement in the form of ERCOT's Statements.xsd."""

from collections import defaultdict
from collections.abc import Mapping

from settlements.documents import xml
from settlements.models import Statement
from settlements.queries import statements


def render(statement: Statement, invoice_numbers: Mapping[int, str]) -> bytes:
    """`invoice_numbers` gives the invoice of each earlier version, by the statement's primary key."""
    run, document = statement.run, xml.root("Statement")
    earlier = list(statements.versions(statement).filter(run__version__lt=run.version))
    xml.add(
        document,
        "AccountSection",
        MarketType=run.market,
        OperatingDay=run.operating_day,
        BatchDate=run.post_date,
        StatementType=run.kind,
        Channel=run.version,
        ParticipantName=xml.token(statement.recipient_name),
        AccountID=statement.participant_id,
        StatementID=statement.statement_id,
    )
    _add_charge_types(xml.add(document, "DataSection"), statement, earlier[-1] if earlier else None)
    summary = xml.add(document, "Summary")
    for version in earlier:
        history = xml.add(
            summary,
            "History",
            PrevStatementType=version.run.kind,
            PrevChannel=version.run.version,
            PrevTotal=version.total,
        )
        if version.pk in invoice_numbers:
            xml.fill(history, InvoiceNumber=invoice_numbers[version.pk])
    xml.add(summary, "CurrentDollars", StatementTotal=statement.total, NetAmount=statement.net_amount)
    return xml.as_bytes(document)


def _add_charge_types(section: xml.Element, statement: Statement, before: Statement | None) -> None:
    details = defaultdict(list)
    for detail in statements.details(statement):
        details[detail.charge_type].append(detail)
    for order, line in enumerate(statements.lines(statement), 1):
        charge_type, billed = line.charge_type, line.billed
        element = xml.add(
            section,
            "ChargeType",
            AmountDescription=xml.token(charge_type.description),
            AmountCode=charge_type.code,
            SortGroup=charge_type.group.name,
            SortOrder=order,
        )
        for activity, version, amounts in (
            ("Previous", before, {"Amount": billed.previous_total}),
            ("Current", statement, {"Amount": billed.total, "BillAmount": billed.net_amount}),
        ):
            if version:
                channel = {"SaveChannel": version.run.version, "StatementType": version.run.kind}
                xml.add(element, "BillingDetails", Activity=activity, **channel, **amounts)
        intervals = statements.added_up(details[charge_type.code])
        xml.fill(element, NumberOfIntervals=len(intervals))
        for row in intervals:
            # The schema has no room for the repeated hour's mark; NUM tells the two hours apart.
            interval = xml.add(element, "Interval", IntervalEnding=row.ending[:5], IntervalValue=row.amount)
            interval.set("NUM", str(row.interval))
