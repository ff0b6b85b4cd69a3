"""A user's tokens, and an administrator's colleagues."""

from typing import Any, cast

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet, ReadOnlyModelViewSet

from portal import colleagues
from portal.account_forms import ColleagueForm, InvitationForm
from portal.api.forms import bound, described, refusals, valid
from portal.api.idempotency import once
from portal.models import ApiToken, User


class TokenRow(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at", "expires_at"]


class Tokens(mixins.ListModelMixin, mixins.DestroyModelMixin, GenericViewSet[ApiToken]):
    """Your tokens, which you can revoke. A token cannot make another, or a stolen one would never expire."""

    serializer_class, lookup_value_regex = TokenRow, r"[0-9]{1,18}"
    queryset = ApiToken.objects.none()

    def get_queryset(self) -> QuerySet[ApiToken]:
        return cast(User, self.request.user).tokens.order_by("pk")


class ColleagueRow(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "email", "role", "is_active", "last_login"]


class Colleagues(ReadOnlyModelViewSet[User]):
    """The users whom you manage, if you are a participant's administrator."""

    serializer_class, lookup_value_regex = ColleagueRow, r"[0-9]{1,18}"
    queryset = User.objects.none()

    def get_queryset(self) -> QuerySet[User]:
        return colleagues.managed_by(cast(User, self.request.user))

    @extend_schema(request=described("Invitation", InvitationForm))
    @once
    def create(self, request: Request) -> Response:
        """Invite one by mail."""
        if not (ours := colleagues.administered(cast(User, request.user))):
            raise PermissionDenied("Only a participant's administrator can do this.")
        values: dict[str, Any] = valid(InvitationForm(*bound(request), participants=ours)).cleaned_data
        with refusals():
            colleagues.invite(**values, by=request.user.get_username())
        return Response(ColleagueRow(User.objects.get(email__iexact=values["email"])).data, 201)

    @extend_schema(request=described("ColleagueChange", ColleagueForm))
    @action(detail=True, methods=["post"])
    @once
    def change(self, request: Request, pk: str) -> Response:
        """Change the role of one, or whether it may sign in."""
        colleague = self.get_object()
        colleagues.change(colleague, **valid(ColleagueForm(*bound(request, vars(colleague)))).cleaned_data)
        return Response(ColleagueRow(colleague).data)
