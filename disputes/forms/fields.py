import re
from datetime import date
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from disputes.operations.filing import EVIDENCE_BYTES
from settlements.readers import dates


def long_text(label: str | None = None, *, required: bool = True, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, max_length=10_000, required=required, help_text=help_text, widget=forms.Textarea(attrs={"rows": 4})
    )


class Days(forms.Field):
    """Dates, as a list or as text with commas or spaces between them."""

    def to_python(self, value: Any) -> list[date]:
        texts = value if isinstance(value, list) else re.split(r"[\s,;]+", str(value or ""))
        if len(texts) > 62:
            raise forms.ValidationError("Give no more than a month of days.")
        try:
            return sorted({dates.parse_date(str(text)) for text in texts if text != ""})
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value


class Day(forms.Field):
    widget = forms.DateInput(attrs={"type": "date"})

    def to_python(self, value: Any) -> date | None:
        try:
            return dates.parse_date(str(value)) if value else None
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None


class Code(forms.ChoiceField):
    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).strip().upper()


class Upload(forms.FileField):
    def validate(self, value: UploadedFile[Any] | None) -> None:
        super().validate(value)
        if value and (value.size or 0) > EVIDENCE_BYTES:
            raise forms.ValidationError(f"{value.name} is larger than the limit of {EVIDENCE_BYTES // 2**20} MiB.")


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class Uploads(Upload):
    widget = _SeveralFiles

    def clean(self, value: Any, initial: Any = None) -> list[UploadedFile[Any]]:
        clean_one = super().clean
        return [upload for each in (value or [None]) if (upload := clean_one(each))]
