"""Disputes in the form of ERCOT's edw_mp_disputes.xsd."""

from collections.abc import Iterable
from datetime import date, datetime

from disputes.models import Dispute
from settlements.documents import xml
from settlements.rules import exact, intervals

_NO_DATE = date.max
"""The schema requires every date, even one that has not come."""


def render(disputes: Iterable[Dispute]) -> bytes:
    document = xml.root("MPDISPUTE_DATA")
    for dispute in disputes:
        first, last, invoice = min(dispute.operating_days), max(dispute.operating_days), dispute.invoice
        first_name, _, last_name = xml.token(dispute.contact_name, 200).rpartition(" ")
        xml.add(
            document,
            "MPDISPUTE",
            DISPUTE_NUMBER=dispute,
            MP_ACCOUNT_NAME=xml.token(dispute.participant.name, 200),
            MP_ACCOUNT_NUMBER=dispute.participant_id,
            MARKET_TYPE=dispute.market,
            DISPUTE_TYPE="Settlement Disputes",
            DISPUTE_SUB_TYPE=dispute.dispute_type,
            CHARGE_TYPE=dispute.charge_type,
            DESCRIPTION=xml.token(dispute.reason, len(dispute.reason)),
            OPERATING_DATE=_iso(first),
            START_OPERATING_DATE=_iso(first),
            END_OP_DATE=_iso(last),
            BEGINNING_INTERVAL=_iso(first),
            INVOICE_DATE=_iso(invoice.invoice_date if invoice else None),
            INVOICE_TYPE=invoice.kind if invoice else "",
            CREATED_DATE=_iso(dispute.filed_at),
            CLOSED_DATE=_iso(dispute.closed_at),
            RESOLUTION_CODE=dispute.resolution,
            STATUS=dispute.status,
            DISPUTE_DUE_DATE=_iso(dispute.deadline),
            PLANNED_RESOLUTION_DATE=_iso(dispute.planned_date),
            RESOLUTION_DATE=_iso(dispute.resolved_at),
            DISPUTE_AMOUNT=dispute.amount,
            RESOLUTION_AMOUNT="" if dispute.awarded is None else dispute.awarded,
            AMOUNT_AWARD=dispute.awarded or exact.ZERO,
            CONTACT_FIRST_NAME=first_name,
            CONTACT_LAST_NAME_SC=last_name,
            CONTACT_EMAIL_ADDRESS_SC=dispute.contact_email,
            CONTACT_BUSINESS_PHONE_SC=xml.token(dispute.contact_phone),
            EXP_OF_CONF_RULE_FLAG="Y" if dispute.confidentiality_expired_on else "N",
            ATTACHMENT_FLAG="Y" if dispute.evidence.all() else "N",
        )
    return xml.as_bytes(document)


def _iso(when: date | None) -> str:
    return (intervals.market_date(when) if isinstance(when, datetime) else when or _NO_DATE).isoformat()
