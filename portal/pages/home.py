from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from portal import access
from portal.pages import lists
from settlements.models import Notice


@login_required
def home(request: HttpRequest) -> HttpResponse:
    context = {
        "invoices": access.invoices(request.user)[:5],
        "statements": access.statements(request.user)[:8],
        "notices": Notice.objects.all()[:3],
    }
    return render(request, "portal/home.html", context)


@login_required
def notices(request: HttpRequest) -> HttpResponse:
    return render(request, "portal/notices.html", {"page": lists.page_of(request, Notice.objects.all())})
