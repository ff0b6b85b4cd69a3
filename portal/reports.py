"""The tables that `report` prints."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet
from rest_framework.serializers import ModelSerializer

from invoices.models import Invoice
from invoices.queries import invoices
from portal.api import serializers
from settlements.models import Batch, Job, Statement
from settlements.queries import market


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Iterable[Sequence[object]]


def serialized(serializer: ModelSerializer[Any], rows: QuerySet[Any]) -> Table:
    """The API's fields, with values left as they are."""
    fields = serializer.fields

    def cells(row: Any) -> list[object]:
        values = (field.get_attribute(row) for field in fields.values())
        return [getattr(value, "pk", value) for value in values]

    return Table(list(fields), map(cells, rows.iterator()))


def _statements() -> Table:
    rows = Statement.objects.order_by("run__operating_day", "run__market", "run__version", "participant")
    return serialized(serializers.StatementRow(), invoices.with_invoice_numbers(rows))


def _invoices() -> Table:
    return serialized(serializers.InvoiceRow(), Invoice.objects.order_by("invoice_date", "kind", "sequence"))


def _jobs() -> Table:
    columns = ("title", "due_at", "status", "note")
    return Table(columns, Job.objects.filter(due_at__lte=market.now()).order_by("due_at", "pk").values_list(*columns))


def _imports() -> Table:
    columns = ("id", "file_name", "layout", "row_count", "loaded_at", "loaded_by")
    return Table(columns, Batch.objects.order_by("pk").values_list(*columns))


REPORTS: dict[str, Callable[[], Table]] = {
    "statements": _statements,
    "invoices": _invoices,
    "jobs": _jobs,
    "imports": _imports,
}
