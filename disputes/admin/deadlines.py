from django import forms
from django.contrib import admin

from disputes.forms.fields import Day, Days
from disputes.models import Extension, MissingStatement
from disputes.operations import deadlines
from settlements.admin.common import RecordAdmin
from settlements.admin.operations import Operation, ReasonForm


class ExtensionForm(forms.ModelForm[Extension]):
    days = Days(help_text="Operating Days, or the dates of invoices: 2025-03-03, 2025-03-04")
    deadline = Day(help_text="The new last day for filing.")

    class Meta:
        model = Extension
        fields = ["market", "days", "participant", "deadline", "reason"]


@admin.register(Extension)
class ExtensionAdmin(RecordAdmin):
    list_display = ["deadline", "market", "days", "participant", "reason", "granted_by"]
    ordering = ["-id"]
    operations = [
        Operation(
            "Extend a deadline",
            "One for everybody is posted, with its reason, as a Market Notice.",
            deadlines.extend,
            ExtensionForm,
        )
    ]


@admin.register(MissingStatement)
class MissingStatementAdmin(RecordAdmin):
    list_display = ["statement", "reported_at", "reported_by", "status", "provided_on"]
    list_filter = ["status"]
    ordering = ["-id"]
    operations = [
        Operation(
            "Provide it",
            "The statement is mailed. The times for disputing it, and for paying without a breach, run from today.",
            deadlines.provide,
            applies=MissingStatement.is_waiting,
        ),
        Operation(
            "Decline",
            "The reason is mailed, and no deadline moves.",
            deadlines.decline,
            ReasonForm,
            applies=MissingStatement.is_waiting,
        ),
    ]
