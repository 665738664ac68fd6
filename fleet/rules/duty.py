from collections.abc import Iterator

from fleet.models import DutyStep
from fleet.rules.batch import Batch
from fleet.rules.faults import Fault


def rounding_allowance(steps: int) -> float:
    """How far shares that were each rounded to a whole percent may miss 100."""
    return min(0.5 * steps, 2.0) + 1e-9


def duty_step_faults(batch: Batch[DutyStep]) -> Iterator[Fault]:
    for family in batch.families("duty_cycle_id").values():
        blamed = max((index for index, _ in family if index is not None), default=0)
        shares: dict[str, float] = {}
        for index, row in family:
            share = shares.setdefault(row.step_key, row.share_percent)
            if abs(share - row.share_percent) > 1e-6:
                message = (
                    f"Step “{row.step}” has a share of {share:g} % in one row and {row.share_percent:g} % in another. "
                    "Each of a step's rows carries the step's share."
                )
                yield Fault(blamed if index is None else index, "share_percent", message, "shares")
        total = sum(shares.values())
        if abs(total - 100) > rounding_allowance(len(shares)):
            message = f"The steps of “{family[0][1].duty_cycle}” add up to {total:g} %, not 100 %."
            yield Fault(blamed, "share_percent", message, "shares")
