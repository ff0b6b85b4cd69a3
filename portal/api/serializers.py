"""The fields of each list, which the reports of the same names share."""

from rest_framework import serializers

from invoices.models import Invoice, InvoiceLine
from settlements.models import Statement, StatementLine


class StatementRow(serializers.ModelSerializer[Statement]):
    operating_day = serializers.DateField(source="run.operating_day")
    statement = serializers.CharField(source="run.kind")
    version = serializers.IntegerField(source="run.version")
    post_date = serializers.DateField(source="run.post_date")
    invoice = serializers.CharField(source="invoice_number", allow_null=True)
    dispute_deadline = serializers.DateField(source="run.dispute_deadline")

    class Meta:
        model = Statement
        fields = [
            *("statement_id", "operating_day", "statement", "version", "participant", "post_date"),
            *("total", "net_amount", "invoice", "status", "dispute_deadline"),
        ]


class ChargeRow(serializers.ModelSerializer[StatementLine]):
    class Meta:
        model = StatementLine
        fields = ["charge_type", "total", "net_amount"]


class StatementDetail(StatementRow):
    lines = ChargeRow(many=True)

    class Meta(StatementRow.Meta):
        fields = [*StatementRow.Meta.fields, "lines"]


class InvoiceRow(serializers.ModelSerializer[Invoice]):
    invoice = serializers.CharField(source="number")
    due_date = serializers.DateField()

    class Meta:
        model = Invoice
        fields = [
            *("invoice", "kind", "participant", "invoice_date", "due_date", "payout_date"),
            *("amount", "paid", "status", "due_at"),
        ]


class InvoiceLineRow(serializers.ModelSerializer[InvoiceLine]):
    statement_id = serializers.CharField(source="statement.statement_id", allow_null=True)
    statement = serializers.CharField(source="statement.run.kind", allow_null=True)
    operating_day = serializers.DateField(source="statement.run.operating_day", allow_null=True)

    class Meta:
        model = InvoiceLine
        fields = ["statement_id", "statement", "operating_day", "description", "amount"]


class InvoiceDetail(InvoiceRow):
    lines = InvoiceLineRow(many=True)

    class Meta(InvoiceRow.Meta):
        fields = [*InvoiceRow.Meta.fields, "lines"]
