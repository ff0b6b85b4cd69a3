"""Read a notice in the form of ERCOT's ErcotDisputes.xsd, into the fields of our own."""

import base64
import binascii
import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from math import ceil, floor

from django.core.files.uploadedfile import SimpleUploadedFile

from disputes.rules import TYPES
from settlements.documents.xml import Element
from settlements.readers import dates, markup
from settlements.readers.errors import FileRefused
from settlements.readers.sheet import normalised
from settlements.rules import catalog, intervals
from settlements.rules.intervals import Grain

_SOURCE = "The dispute"
_DISCLOSURE_LAG = timedelta(days=60)
"""The schema says only whether confidentiality has expired. Most settlement data is disclosed after this long."""


def read(data: bytes) -> tuple[dict[str, object], list[SimpleUploadedFile]]:
    root = markup.parse_xml(_SOURCE, data)
    if not root.tag.endswith("}Dispute"):
        raise FileRefused(_SOURCE, "the root must be the Dispute element of ERCOT's schema, in its namespace.")

    def text(path: str) -> str:
        return _text(root, path)

    days = [_instant(each.text, "operatingDay").date() for each in root.iterfind("{*}Schedule//{*}operatingDay")]
    if not days:
        raise FileRefused(_SOURCE, "it has no operatingDay.")
    known = catalog.CHARGE_TYPES.get(text("Info/chargeType").upper())
    start, end = _period(root, days[0], known.grain if known else Grain.QUARTER_HOUR)
    subtypes = {normalised(spelling): code for code, ours in TYPES.items() for spelling in (code, ours.label)}
    is_expired = text("Schedule/expirationConfidentiality") in ("true", "1")
    notice: dict[str, object] = {
        "market": text("Info/market"),
        "operating_days": [str(day) for day in days],
        "charge_type": text("Info/chargeType"),
        "start_interval": start,
        "end_interval": end,
        "amount": text("Info/amount"),
        "dispute_type": subtypes.get(normalised(text("Info/subType")), "OTHER"),
        "reason": f"{text('Info/Description/short')}\n\n{text('Info/Description/long')}".strip(),
        "contact_name": f"{text('Contact/firstName')} {text('Contact/lastName')}".strip() or text("Contact/eMail"),
        "contact_email": text("Contact/eMail"),
        "contact_phone": text("Contact/phoneNo"),
        "confidentiality_expired_on": str(min(days) + _DISCLOSURE_LAG) if is_expired else "",
    }
    return notice, [_attachment(each) for each in root.iterfind("{*}Attachment")]


def _text(element: Element, path: str) -> str:
    return (element.findtext("/".join(f"{{*}}{step}" for step in path.split("/"))) or "").strip()


def _instant(text: str | None, name: str) -> datetime:
    try:
        found = dates.parse_instant(text or "")
    except ValueError as error:
        raise FileRefused(_SOURCE, f"{error}.", column=name) from None
    return found if name == "operatingDay" else found.astimezone(UTC)


def _period(root: Element, day: date, grain: Grain) -> tuple[int, int]:
    """From the times at which the period starts and ends; the whole day without them."""
    count, midnight = grain.count(day), intervals.at(day).astimezone(UTC)
    length, bounds = timedelta(hours=intervals.hours_in(day)) / count, [0.0, float(count)]
    for index, name in enumerate(("startInterval", "endInterval")):
        if text := _text(root, f"Schedule/{name}"):
            bounds[index] = (_instant(text, name) - midnight) / length
    start = floor(bounds[0]) + 1
    return start, max(start, min(count, ceil(bounds[1])))


def _attachment(element: Element) -> SimpleUploadedFile:
    """The schema calls the document a string. It is taken as Base64 if it is that, and as text if not."""
    content = _text(element, "document").encode()
    with suppress(binascii.Error):
        content = base64.b64decode(b"".join(content.split(b"\n")).replace(b"\t", b""), validate=True)
    return SimpleUploadedFile(re.split(r"[\\/]", _text(element, "name"))[-1].strip(".") or "attachment", content)
