from datetime import datetime

from settlements.models import Notice


def post(key: str, title: str, text: str, *, at: datetime) -> None:
    """Tell every participant, once for each key."""
    Notice.objects.get_or_create(key=key, defaults={"title": title, "text": text.strip(), "posted_at": at})
