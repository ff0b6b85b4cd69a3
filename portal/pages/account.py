"""What a participant owes and is owed, and what the market has been short-paid."""

from django.contrib.auth.decorators import login_required
from django.db.models import Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from invoices.documents import remittance_pdf
from invoices.models import Invoice, Payout, accounts
from invoices.queries import credit, ledger, short_pays, uplift
from portal import access, downloads, reports
from portal.pages import lists
from settlements.documents import store
from settlements.models import Participant
from settlements.queries import market


def _chosen(request: HttpRequest) -> Participant:
    ours, asked = access.participants(request.user), request.GET.get("participant")
    if participant := next((each for each in ours if asked in (None, each.pk)), None):
        return participant
    raise Http404


@login_required
def account_page(request: HttpRequest) -> HttpResponse:
    participant, now = _chosen(request), market.now()
    receivable, payable, overpaid = map(ledger.balance, accounts.of_participant(participant.pk))
    context = {
        "participant": participant,
        "others": access.participants(request.user),
        "receivable": receivable,
        "payable": payable,
        "overpaid": overpaid,
        "invoices": participant.invoices.exclude(status=Invoice.Status.PAID).order_by("due_at", "pk"),
        "ageing": list(ledger.ageing(participant.invoices.all(), now)),
        "standing": credit.standing(participant.counter_party_id, now.date()),
        "late": credit.late_payments(participant.pk, now.date()),
        "is_withheld": participant.withholdings.filter(released_at=None).exists(),
        "activity": list(uplift.report_rows({participant.counter_party_id}))[:12],
        "page": lists.page_of(request, ledger.account_statement(participant.pk).reverse()),
    }
    return render(request, "portal/account.html", context)


@login_required
def statement_file(request: HttpRequest) -> HttpResponse:
    participant = _chosen(request)
    return downloads.attachment(
        f"account-{participant}", "csv", reports.account_statements([participant.pk]).as_csv().encode()
    )


@login_required
def remittance(request: HttpRequest, reference: str) -> HttpResponse:
    payout = get_object_or_404(access.own(Payout.objects.all(), request.user), reference=reference)
    return downloads.attachment(payout.reference, "pdf", store.pdf(remittance_pdf.KIND, payout.reference))


@login_required
def short_pay_page(request: HttpRequest) -> HttpResponse:
    page = lists.page_of(request, short_pays.published())
    payees = Invoice.objects.filter(cycle__in=[invoice.cycle_id for invoice in page], amount__lt=0)
    owed = dict(payees.values_list("cycle").annotate(Sum("amount")))
    context = {
        "page": page,
        "rows": [(invoice, owed.get(invoice.cycle_id, 0), invoice.uplifted - invoice.refunded) for invoice in page],
        "plans": short_pays.plans_in_force(market.now().date()),
    }
    return render(request, "portal/short_pays.html", context)
