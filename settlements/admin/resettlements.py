from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from settlements.admin.common import RecordAdmin
from settlements.admin.operations import DAY, Operation, ReasonForm
from settlements.models import IdrCount, Resettlement, Suspension
from settlements.models.common import choices
from settlements.operations import interruptions, resettlements
from settlements.rules.charge_type import Market

_DIRECTED = [
    Resettlement.Ground.BOARD,
    Resettlement.Ground.NEUTRALITY,
    Resettlement.Ground.ADR,
    Resettlement.Ground.RETURN,
]


class NoticeForm(forms.Form):
    reason = forms.CharField(
        max_length=2000, widget=forms.Textarea(attrs={"rows": 3}), help_text="It goes in a public Market Notice."
    )


class OrderForm(NoticeForm):
    operating_day = forms.DateField(label="Operating Day", widget=DAY)
    market = forms.ChoiceField(choices=choices(Market))
    ground = forms.ChoiceField(
        choices=[(ground, ground.label) for ground in _DIRECTED], help_text="A price correction needs the Board."
    )
    field_order = ["operating_day", "market", "ground"]


class SuspensionForm(forms.ModelForm[Suspension]):
    class Meta:
        model = Suspension
        fields = ["market", "first_day", "last_day", "reason"]
        widgets = {"first_day": DAY, "last_day": DAY}


def _is_proposed(found: Resettlement) -> bool:
    return bool(found.status == Resettlement.Status.PROPOSED)


def _impacts(request: HttpRequest, found: Resettlement) -> dict[str, Any]:
    return {"impacts": found.impact_by_recipient}


@admin.register(Resettlement)
class ResettlementAdmin(RecordAdmin):
    list_display = ["__str__", "ground", "status", "post_date", "finding"]
    list_filter = ["status", "ground", "market"]
    ordering = ["-id"]
    operations = [
        Operation(
            "Order a resettlement",
            "It posts on the next Business Day, on all the data that has been loaded by then.",
            resettlements.order,
            OrderForm,
        ),
        Operation(
            "Approve",
            "A Market Notice goes out now, and the statements post on the next Business Day.",
            resettlements.approve,
            NoticeForm,
            applies=_is_proposed,
            preview=_impacts,
            template="admin/resettlement.html",
        ),
        Operation(
            "Dismiss",
            "The data stays, and any later statement uses it.",
            resettlements.dismiss,
            ReasonForm,
            applies=_is_proposed,
        ),
    ]


@admin.register(Suspension)
class SuspensionAdmin(RecordAdmin):
    list_display = ["__str__", "reason", "placed_by", "lifted_at"]
    ordering = ["-id"]
    operations = [
        Operation(
            "Suspend statements",
            "Only on the Board's direction (9.2.9, 9.5.12).",
            interruptions.suspend,
            SuspensionForm,
        ),
        Operation(
            "Lift", "The held statements then post.", interruptions.lift, applies=lambda each: not each.lifted_at
        ),
    ]


@admin.register(IdrCount)
class IdrCountAdmin(RecordAdmin):
    list_display = ["operating_day", "entity", "total", "received"]
    date_hierarchy = "operating_day"
