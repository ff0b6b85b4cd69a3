from collections.abc import Iterable

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request


class Pages(PageNumberPagination):
    page_size, page_size_query_param, max_page_size = 100, "page_size", 1000


class RouteDecides(DefaultContentNegotiation):
    """Each route has one format, so a client that accepts only application/pdf is not turned away from a PDF."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
