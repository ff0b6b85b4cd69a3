"""A fictional market, built through the real operations."""
