"""The REST API of status, alerts and work."""
