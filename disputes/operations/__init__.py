"""Writes. Pages, the API, the admin, commands and tasks all call these."""
