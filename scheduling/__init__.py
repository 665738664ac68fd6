"""Conclusions: life used, replacement dates, alerts and planned work."""
