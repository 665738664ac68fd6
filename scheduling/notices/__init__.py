"""Telling people of alerts: who is owed what, the messages, and getting them there."""
