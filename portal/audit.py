"""The audit trail: every request by which staff change something, or try to."""

from django.http import HttpRequest, HttpResponse, QueryDict
from django.http.request import RawPostDataException

from portal.guards import View
from portal.models import StaffAction
from settlements.models.common import masked
from settlements.queries import market

_LONGEST = 2000


def middleware(view: View) -> View:
    """The API signs its user in only inside the view, so this looks afterwards."""

    def audited(request: HttpRequest) -> HttpResponse:
        if request.method == "POST" and request.content_type == "application/json":
            _body(request)
        response = view(request)
        if request.method == "POST" and request.user.is_staff and not request.path.startswith("/accounts/"):
            is_api, status = request.path.startswith("/api/"), response.status_code
            # A form that has done its work redirects; one that is shown again has been refused.
            is_done = status < 300 if is_api else status in (201, 302) and "/login/" not in response["Location"]
            record(request.user.get_username(), request.path, _details(request), is_done=is_done)
        return response

    return audited


def record(by: str, action: str, details: str, *, is_done: bool = True) -> None:
    action, details = (text.replace("\0", "").encode(errors="replace").decode() for text in (action, details))
    StaffAction.objects.create(by=by, action=action[:500], details=details, is_done=is_done, market_time=market.now())


def _body(request: HttpRequest) -> str:
    """Read before the API's parser does, it stays available."""
    try:
        return request.body[:_LONGEST].decode(errors="replace")
    except RawPostDataException:
        return ""


def _details(request: HttpRequest) -> str:
    if request.content_type == "application/json":
        return _body(request)
    posted: QueryDict = request.POST
    lines = [
        f"{name}: {masked(value) if name == 'account_number' else value[:_LONGEST]}"
        for name, values in posted.lists()
        for value in values
        if value and name != "csrfmiddlewaretoken" and not name.endswith("_FORMS")
    ]
    return "\n".join(
        [*lines, *(f"{name}: {file.name}" for name in request.FILES for file in request.FILES.getlist(name))]
    )
