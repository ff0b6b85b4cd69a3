from collections.abc import Callable
from typing import IO, Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ParseError, PermissionDenied
from rest_framework.parsers import BaseParser, FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ReadOnlyModelViewSet

from disputes.documents import notice_xml
from disputes.forms.notice import NoticeForm
from disputes.forms.steps import STEPS, Side, Step
from disputes.models import Dispute
from disputes.operations import filing
from portal import access, downloads
from portal.api.conventions import TextOnlyJsonParser
from portal.api.forms import bound, described, refusals, valid
from portal.api.idempotency import once
from portal.api.serializers import DisputeDetail, DisputeRow
from portal.filters import DisputeFilter
from settlements.models import Participant
from settlements.rules.errors import Refusal

_KEY = OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER)


class NoticeXmlParser(BaseParser):
    media_type = "application/xml"

    def parse(self, stream: IO[bytes], media_type: str | None = None, parser_context: Any = None) -> dict[str, object]:
        try:
            notice, attachments = notice_xml.read(stream.read())
        except Refusal as refusal:
            raise ParseError(str(refusal)) from None
        return notice | {"evidence": attachments}


class TextXmlParser(NoticeXmlParser):
    media_type = "text/xml"


def _step_view(step: Step) -> Any:
    def view(self: "Disputes", request: Request, **_: str) -> Response:
        dispute = self.get_object()
        if step.side is Side.STAFF and not request.user.is_staff:
            raise PermissionDenied("Only the operator's staff can do this.")
        self.run(step.form(*bound(request)), step.run, dispute.pk)
        return Response(self.get_serializer(self.get_object()).data)

    view.__name__, view.__doc__ = step.name, f"{step.title}. {step.explanation}"
    body = described(f"Dispute{step.name.title().replace('_', '')}", step.form)
    return extend_schema(request=body, parameters=[_KEY])(action(detail=True, methods=["post"])(once(view)))


class _Notices(ReadOnlyModelViewSet[Dispute]):
    lookup_field, lookup_value_regex = "dispute_id", r"\w+"
    filterset_class = DisputeFilter
    parser_classes = [TextOnlyJsonParser, MultiPartParser, FormParser, NoticeXmlParser, TextXmlParser]
    _NOTICE = described("DisputeNotice", NoticeForm)

    def get_queryset(self) -> QuerySet[Dispute]:
        return access.disputes(self.request.user)

    def get_serializer_class(self) -> type[serializers.BaseSerializer[Dispute]]:
        return DisputeRow if self.action == "list" else DisputeDetail

    def run(self, form: forms.Form, operation: Callable[..., Any], *keys: int) -> Any:
        access.check_may_act(self.request.user)
        with refusals():
            return operation(*keys, **valid(form).cleaned_data, by=self.request.user.get_username())

    @extend_schema(
        request=_NOTICE,
        parameters=[
            _KEY,
            OpenApiParameter(
                "participant",
                str,
                description="For XML, which names none. Any other field that XML lacks can be given in this way too.",
            ),
        ],
    )
    @once
    def create(self, request: Request) -> Response:
        """File a notice, as JSON, as multipart with evidence, or as ERCOT's dispute XML."""
        data = bound(request, request.query_params.dict())
        dispute = self.run(NoticeForm(*data, participants=access.participants(request.user)), filing.file)
        return Response(self.get_serializer(dispute).data, 201)

    @extend_schema(request=_NOTICE, parameters=[_KEY])
    @action(detail=True, methods=["post"])
    @once
    def resubmit(self, request: Request, dispute_id: str) -> Response:
        """Resubmit a rejected notice, with any fields changed."""
        dispute = self.get_object()
        owner = Participant.objects.filter(pk=dispute.participant_id)
        self.run(
            NoticeForm(*bound(request, NoticeForm.values_of(dispute)), participants=owner), filing.resubmit, dispute.pk
        )
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
        parameters=[OpenApiParameter("evidence_id", int, OpenApiParameter.PATH)],
    )
    @action(detail=True, url_path=r"evidence/(?P<evidence_id>[0-9]{1,18})")
    def evidence_file(self, request: Request, dispute_id: str, evidence_id: str) -> HttpResponse:
        """One evidence file."""
        return downloads.evidence(get_object_or_404(self.get_object().evidence, pk=evidence_id))

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(detail=False)
    def extract(self, request: Request) -> HttpResponse:
        """Your disputes, in the form of ERCOT's edw_mp_disputes.xsd."""
        return downloads.dispute_extract(self.get_queryset())


class Disputes(_Notices):
    """Your disputes, newest first."""


for _step in STEPS.values():
    setattr(Disputes, _step.name, _step_view(_step))
