from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer
from rest_framework.viewsets import ReadOnlyModelViewSet

from invoices.models import Invoice
from portal import access, downloads
from portal.api import serializers
from portal.filters import InvoiceFilter, StatementFilter
from settlements.models import Statement


def _document(extension: str, download: Callable[[Any, str], HttpResponse]) -> Any:
    def view(self: ReadOnlyModelViewSet[Any], request: Request, **_: str) -> HttpResponse:
        return download(self.get_object(), extension)

    view.__name__, view.__doc__ = extension, f"The document as {extension.upper()}."
    content_type = downloads.CONTENT_TYPES[extension].partition(";")[0]
    return extend_schema(responses={(200, content_type): OpenApiTypes.BINARY})(action(detail=True)(view))


class Statements(ReadOnlyModelViewSet[Statement]):
    """Your Settlement Statements, newest first."""

    lookup_field, lookup_value_regex = "statement_id", r"[\w-]+"
    filterset_class = StatementFilter
    pdf, xml, csv = (_document(extension, downloads.statement) for extension in ("pdf", "xml", "csv"))

    def get_queryset(self) -> QuerySet[Statement]:
        return access.statements(self.request.user)

    def get_serializer_class(self) -> type[BaseSerializer[Statement]]:
        return serializers.StatementDetail if self.detail else serializers.StatementRow


class Invoices(ReadOnlyModelViewSet[Invoice]):
    """Your invoices, newest first."""

    lookup_field, lookup_url_kwarg, lookup_value_regex = "number", "invoice", r"\w+"
    filterset_class = InvoiceFilter
    pdf, xml = (_document(extension, downloads.invoice) for extension in ("pdf", "xml"))

    def get_queryset(self) -> QuerySet[Invoice]:
        invoices = access.invoices(self.request.user)
        return invoices.prefetch_related("lines__statement__run") if self.action == "retrieve" else invoices

    def get_serializer_class(self) -> type[BaseSerializer[Invoice]]:
        return serializers.InvoiceDetail if self.detail else serializers.InvoiceRow
