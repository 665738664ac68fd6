from django.dispatch import Signal

# Sent inside the writing transaction, with `machine_ids` (a set) and `correction`: the words for what was put right,
# or "" where facts were only added.
machines_changed = Signal()
