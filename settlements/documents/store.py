"""A PDF is rendered once, when it is first wanted, and the same bytes are served ever after."""

from collections.abc import Callable

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from settlements.models import Document

_RENDERERS: dict[str, Callable[[str], bytes]] = {}


def register(kind: str, render: Callable[[str], bytes]) -> None:
    _RENDERERS[kind] = render


def pdf(kind: str, reference: str) -> bytes:
    document = Document.objects.filter(kind=kind, reference=reference).first()
    if document is None or not default_storage.exists(document.path):
        path = default_storage.save(f"{kind}/{reference}.pdf", ContentFile(_RENDERERS[kind](reference)))
        document, _ = Document.objects.update_or_create(kind=kind, reference=reference, defaults={"path": path})
    with default_storage.open(document.path) as file:
        return bytes(file.read())
