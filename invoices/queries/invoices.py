from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F, QuerySet

from invoices.models import Invoice, InvoiceLine, Kind, Uplift, UpliftShare
from settlements.models import Statement
from settlements.queries import statements
from settlements.rules import exact
from settlements.rules.terms import StatementKind


@dataclass(frozen=True)
class Category:
    kind: StatementKind
    lines: list[InvoiceLine]

    @property
    def subtotal(self) -> Decimal:
        return sum((line.amount for line in self.lines), exact.ZERO)


def categories(invoice: Invoice) -> list[Category]:
    """Grouped by kind of statement, then sorted by Operating Day (9.6(4))."""
    lines = invoice.lines.select_related("statement__run").order_by(
        "statement__run__operating_day", "statement__run__version"
    )
    every = (Category(kind, [line for line in lines if line.statement.run.kind == kind]) for kind in StatementKind)
    return [category for category in every if category.lines]


def with_invoice_numbers(chosen: QuerySet[Statement]) -> QuerySet[Statement]:
    """Each statement gains `invoice_number`, which is None until it is invoiced."""
    return chosen.select_related("run").annotate(invoice_number=F("invoice_line__invoice__number"))


def numbers_of_versions(statement: Statement) -> dict[int, str]:
    lines = InvoiceLine.objects.filter(statement__in=statements.versions(statement))
    return dict(lines.values_list("statement", "invoice__number"))


def contents(invoice: Invoice) -> dict[str, object]:
    """What the templates of its kind show."""
    if invoice.kind == Kind.SETTLEMENT:
        return {"invoice": invoice, "categories": categories(invoice)}
    uplift = Uplift.objects.get(cycle=invoice.cycle_id)
    covers = uplift.covers.select_related("invoice").order_by("pk")
    return {
        "invoice": invoice,
        "uplift": uplift,
        "covers": covers,
        "share": UpliftShare.objects.filter(invoice=invoice).first(),
    }
