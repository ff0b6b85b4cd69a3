"""The API takes its input through the same forms as the pages."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.utils.datastructures import MultiValueDict
from drf_spectacular.utils import inline_serializer
from rest_framework import serializers
from rest_framework.exceptions import APIException, ParseError, ValidationError
from rest_framework.request import Request

from disputes.forms import fields
from disputes.operations.casework import NotAllowedNow
from settlements.rules.errors import Refusal

F = TypeVar("F", bound=forms.Form)

_KINDS: dict[type, Callable[..., Any]] = {
    fields.Days: lambda **options: serializers.ListField(child=serializers.DateField(), **options),
    forms.ModelMultipleChoiceField: lambda **options: serializers.ListField(child=serializers.CharField(), **options),
    fields.Day: serializers.DateField,
    forms.FileField: serializers.FileField,
    forms.BooleanField: serializers.BooleanField,
    forms.DecimalField: lambda **options: serializers.DecimalField(14, 2, **options),
    forms.IntegerField: serializers.IntegerField,
    object: serializers.CharField,
}


class Conflict(APIException):
    status_code = 409


def described(name: str, form: type[forms.Form]) -> Any:
    """A form's fields, for the OpenAPI document. The form itself does the checking."""
    shown = {
        key: next(make for kind, make in _KINDS.items() if isinstance(field, kind))(
            required=field.required, help_text=field.help_text or None
        )
        for key, field in form.base_fields.items()
    }
    return inline_serializer(name, shown) if shown else None


def bound(
    request: Request, defaults: Mapping[str, Any] | None = None
) -> tuple[dict[str, Any], MultiValueDict[str, Any]]:
    """A request's data and files as a form takes them, whether they came as JSON, XML or multipart."""
    if not isinstance(request.data, Mapping):
        raise ParseError("The body must be an object.")
    if isinstance(request.data, MultiValueDict):
        listed = request.data.getlist("operating_days")
        days = {"operating_days": " ".join(map(str, listed))} if listed else {}
        return {**(defaults or {}), **request.data.dict(), **days}, request.FILES
    attached = {"evidence": request.data.get("evidence", [])} if "xml" in request.content_type else {}
    return {**(defaults or {}), **request.data}, MultiValueDict(attached)


def valid(form: F) -> F:
    if not form.is_valid():
        raise ValidationError({name: [str(error) for error in errors] for name, errors in form.errors.items()})
    return form


@contextmanager
def refusals() -> Iterator[None]:
    try:
        yield
    except NotAllowedNow as refusal:
        raise Conflict(str(refusal)) from None
    except Refusal as refusal:
        raise ValidationError({"detail": str(refusal)}) from None
