"""Settings that move dates or amounts. Saving one replans the calendar and retries held jobs."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from settlements.admin.operations import OperationAdmin
from settlements.admin.recipients import CHANGE_BANK_DETAILS
from settlements.models import Holiday, MarketSetup, Rate, RulebookPeriod, RuleOption, SettlementPoint
from settlements.operations import jobs


class SettingAdmin(OperationAdmin):
    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        # Only the edited fields, or a stale form would turn back the sandbox's clock.
        obj.save(update_fields=form.changed_data if change else None)
        jobs.replan()

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        super().delete_model(request, obj)
        jobs.replan()

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        super().delete_queryset(request, queryset)
        jobs.replan()


@admin.register(MarketSetup)
class MarketAdmin(SettingAdmin):
    readonly_fields = ["first_operating_day", "is_partial", "clock_at"]
    list_display = ["operator_name", *readonly_fields]
    fieldsets = [
        ("Operator", {"fields": ["operator_name", "operator_address", "operator_email"]}),
        ("Where participants pay", {"fields": ["bank_name", "routing_number", "account_number"]}),
        ("Market", {"fields": [*readonly_fields]}),
    ]

    operations = [CHANGE_BANK_DETAILS]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [*self.readonly_fields, *(obj.bank_details if obj and obj.has_bank_account else ())]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(RulebookPeriod)
class RulebookAdmin(SettingAdmin):
    """The earliest period keeps its first day, so that every date has a rulebook."""

    list_display = ["first_day", "rulebook"]
    actions = None

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["first_day"] if obj and obj == RulebookPeriod.objects.first() else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj != RulebookPeriod.objects.first() and super().has_delete_permission(request, obj)


@admin.register(RuleOption)
class OptionAdmin(SettingAdmin):
    list_display = ["name", "effective_date"]


@admin.register(Holiday)
class HolidayAdmin(SettingAdmin):
    list_display = ["date", "name", "calendar"]
    list_filter = ["calendar"]
    date_hierarchy = "date"


@admin.register(Rate)
class RateAdmin(SettingAdmin):
    list_display = ["name", "effective_date", "value"]


@admin.register(SettlementPoint)
class PointAdmin(SettingAdmin):
    list_display = ["name", "type", "zone"]
    list_filter = ["type", "zone"]
    search_fields = ["name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["name"] if obj else []
