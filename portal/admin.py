from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as _  # noqa: F401 (registers the Group that is unregistered below)
from django.contrib.auth.models import Group
from django.http import HttpRequest
from unfold.admin import ModelAdmin, TabularInline

from portal.models import ApiToken, User

admin.site.unregister(Group)
admin.site.index_title = "Back office"


class TokenInline(TabularInline):
    """Deleting a token revokes it."""

    model = ApiToken
    readonly_fields = ["created_at"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(User)
class UserAdmin(ModelAdmin):
    """Users come from the `adduser` command, which gives them a password."""

    list_display = ["email", "role", "is_active", "last_login"]
    list_filter = ["role", "is_active"]
    search_fields = ["email"]
    fields = ["email", "role", "participants", "is_active", "last_login"]
    readonly_fields = ["email", "last_login"]
    autocomplete_fields = ["participants"]
    inlines = [TokenInline]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
