from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from unfold.admin import ModelAdmin, TabularInline

from settlements.models import Contact, CounterParty, Participant


class RegisterAdmin(ModelAdmin):
    """Stored determinants name an entry by its identifier, so it is never renamed or deleted."""

    search_fields = ["id", "name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["id"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(CounterParty)
class CounterPartyAdmin(RegisterAdmin):
    list_display = ["id", "name"]


class ContactInline(TabularInline):
    model = Contact
    extra = 0


@admin.register(Participant)
class ParticipantAdmin(RegisterAdmin):
    list_display = ["id", "name", "type", "counter_party", "bank_name", "registered_date", "terminated_date"]
    list_filter = ["type"]
    list_select_related = ["counter_party"]
    autocomplete_fields = ["counter_party"]
    inlines = [ContactInline]
    fieldsets = [
        (None, {"fields": ["id", "name", "type", "counter_party", "registered_date", "terminated_date"]}),
        ("Where it is paid", {"fields": ["bank_name", "routing_number", "account_number"]}),
    ]
