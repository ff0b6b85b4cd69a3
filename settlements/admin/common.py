from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html
from unfold.admin import TabularInline

from settlements.admin.operations import OperationAdmin


class ReadOnly:
    """Records that only an operation may write."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class RecordAdmin(ReadOnly, OperationAdmin):  # type: ignore[misc]
    list_per_page = 50


class RecordInline(ReadOnly, TabularInline):  # type: ignore[misc]
    extra = 0
    hide_title = True


def amount_column(field: str, title: str = "") -> Callable[[Any], str]:
    @admin.display(description=title or field.replace("_", " "), ordering=field)
    def column(row: Any) -> str:
        amount: Decimal = getattr(row, field)
        return format_html('<span class="block text-right tabular-nums">{}</span>', f"{amount:,.2f}")

    column.__name__ = f"{field}_column"
    return column
