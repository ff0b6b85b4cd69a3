from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from invoices.queries import invoices, ledger, short_pays
from portal import access, downloads, reports
from portal.filters import InvoiceFilter
from portal.pages import lists


@login_required
def invoice_list(request: HttpRequest) -> HttpResponse:
    return lists.filtered_list(
        request,
        "portal/invoices.html",
        InvoiceFilter(request.GET, access.invoices(request.user)),
        reports.invoice_table,
    )


@login_required
def invoice_page(request: HttpRequest, number: str) -> HttpResponse:
    invoice = get_object_or_404(access.invoices(request.user), number=number)
    payments = {"payments": ledger.payments_on(invoice), "cut": short_pays.why_unpaid(invoice)}
    return render(request, "portal/invoice.html", invoices.contents(invoice) | payments)


@login_required
def download(request: HttpRequest, number: str, extension: str) -> HttpResponse:
    return downloads.invoice(get_object_or_404(access.invoices(request.user), number=number), extension)
