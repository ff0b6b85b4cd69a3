"""The staff's back office."""

from settlements.admin import recipients, settings, work

__all__ = ["recipients", "settings", "work"]
