from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_filters import FilterSet

ROWS_PER_PAGE = 50


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def filtered_list(request: HttpRequest, template: str, filters: FilterSet) -> HttpResponse:
    rows = filters.qs if filters.is_valid() else filters.qs.none()
    return render(request, template, {"form": filters.form, "page": page_of(request, rows)})
