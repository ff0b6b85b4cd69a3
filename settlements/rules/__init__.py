"""The market's rules as dated data and pure functions. Nothing here knows of Django or of files."""
