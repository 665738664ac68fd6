"""The fleet in Django's admin. Every write goes through `fleet.services`; see `saving` and `confirming`."""

from fleet.admin import catalogue, duty, equipment, installations, readings, runtime, sites

__all__ = ["catalogue", "duty", "equipment", "installations", "readings", "runtime", "sites"]
