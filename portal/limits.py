"""Refuse an oversized request before reading it."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse

REQUEST_BYTES = 32 * 2**20


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def limited(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length[:20]) > REQUEST_BYTES:
            return JsonResponse({"detail": f"A request is limited to {REQUEST_BYTES // 2**20} MiB."}, status=413)
        return get_response(request)

    return limited
