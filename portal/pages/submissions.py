from typing import Any

from django.http import HttpRequest


def posted(request: HttpRequest) -> tuple[Any, Any]:
    """The arguments that bind a form on a POST, and leave it unbound otherwise."""
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)
