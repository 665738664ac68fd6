from django.dispatch import Signal

# Sent with `alerts` (a list of new, saved alerts) and `now`, in the transaction that stores their assessments.
alerts_raised = Signal()
