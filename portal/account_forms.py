"""Forms about users, tokens and mail, which the pages, the API and the admin share."""

import re
from typing import Any

from django import forms
from django.core.validators import validate_email

from portal.models import User
from settlements.models import Participant

_MOST_RECIPIENTS = 20
_PARTICIPANT_ROLES = [(role, role.label) for role in User.Role if role not in User.STAFF_ROLES]


class TokenForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=100)
    days = forms.IntegerField(label="Days until it expires", min_value=1, max_value=365, initial=90)


class StaffInvitationForm(forms.Form):
    email = forms.EmailField(max_length=254)
    role = forms.ChoiceField(choices=User.Role.choices)
    participants = forms.ModelMultipleChoiceField(
        Participant.objects.all(), required=False, help_text="None, for staff."
    )


class InvitationForm(StaffInvitationForm):
    role = forms.ChoiceField(choices=_PARTICIPANT_ROLES)
    participants = forms.ModelMultipleChoiceField(Participant.objects.none())

    def __init__(self, *args: Any, participants: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["participants"].initial = participants
        self.fields["participants"].queryset = participants  # type: ignore[attr-defined]


class ColleagueForm(forms.Form):
    role = forms.ChoiceField(choices=_PARTICIPANT_ROLES)
    is_active = forms.BooleanField(label="May sign in, and use API tokens", required=False)


class RecipientsForm(forms.Form):
    addresses = forms.CharField(max_length=6000, widget=forms.Textarea(attrs={"rows": 4}), help_text="One to a line.")

    def clean_addresses(self) -> list[str]:
        addresses = list(dict.fromkeys(filter(None, re.split(r"[\s,;]+", self.cleaned_data["addresses"]))))
        if not 0 < len(addresses) <= _MOST_RECIPIENTS:
            raise forms.ValidationError(f"Give from 1 to {_MOST_RECIPIENTS} addresses.")
        for address in addresses:
            try:
                validate_email(address if len(address) <= 254 and address.isprintable() else "")
            except forms.ValidationError:
                raise forms.ValidationError(f"{address!r} is not an email address.") from None
        return addresses
