"""The staff's workbench."""

from disputes.admin import deadlines, workbench

__all__ = ["deadlines", "workbench"]
