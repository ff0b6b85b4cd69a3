from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from portal import access, charts, search
from portal.overview import Overview
from settlements.queries import market


@login_required
def home(request: HttpRequest) -> HttpResponse:
    now = market.now()
    overview = Overview(request.user, now.date())
    context = {
        "now": now,
        "overview": overview,
        "participants": access.participants(request.user),
        "chart": charts.bars([(f"{day:%b} {day.day}", amount) for day, amount in overview.by_day]),
        "statements": access.statements(request.user)[:6],
        "notices": access.notices(request.user)[:3],
    }
    return render(request, "portal/home.html", context)


@login_required
def search_page(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    hits = list(search.find(request.user, text))
    if len(hits) == 1 and hits[0].kind != "Payout":
        return redirect(hits[0].url)
    return render(request, "portal/search.html", {"text": text, "hits": hits})
