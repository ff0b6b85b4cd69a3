"""How django-allauth is fitted in: nobody signs up, and links in mail use the portal's own address."""

from typing import Any

from allauth.account import urls as account_urls
from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest
from django.urls import include, path, reverse

from settlements.queries import market

_ROUTES = ("login", "logout", "inactive", "reauthenticate", "change_password", "reset_password")


class Adapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_from_email(self) -> str:
        return market.setup().operator_email

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("profile")

    def get_login_redirect_url(self, request: HttpRequest) -> str:
        return reverse("admin:index" if request.user.is_staff else "home")

    def get_reset_password_from_key_url(self, key: str) -> str:
        route = reverse("account_reset_password_from_key", args=key.split("-", 1))
        return (
            f"{settings.PORTAL_URL}{route}"
            if settings.PORTAL_URL
            else str(super().get_reset_password_from_key_url(key))
        )


def routes() -> list[Any]:
    """An address is a user's name, so the routes that change one are left out."""
    kept = [each for each in account_urls.urlpatterns if str(each.name).removeprefix("account_").startswith(_ROUTES)]
    return [*kept, path("2fa/", include("allauth.mfa.urls"))]
