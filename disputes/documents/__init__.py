"""Disputes in ERCOT's XML forms."""
