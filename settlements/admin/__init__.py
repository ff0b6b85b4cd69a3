"""The staff's back office."""

from settlements.admin import recipients, resettlements, settings, work

__all__ = ["recipients", "resettlements", "settings", "work"]
