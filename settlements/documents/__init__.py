"""Statements as PDF, CSV and XML, and what every kind of document shares."""
