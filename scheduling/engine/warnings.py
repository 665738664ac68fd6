"""What a reader should know before trusting an installation's figures."""

from datetime import date

from fleet.clock import spell_day
from lifecalc.inputs import Caution
from scheduling.engine.damage import Wear
from scheduling.engine.facts import Fitting, Machine
from scheduling.engine.history import History

NO_READINGS = Caution("no_readings", "No hours have been entered. All of them are estimated from the planned rate.")
SHORT_HISTORY = Caution("short_history", "The usage rate rests on less than 14 days of readings.")

# These say something about the coming duty only. Any other warning also casts doubt on damage done long ago.
PRESENT_ONLY = {"long_life", "low_load"}


def duty_warnings(wear: Wear, now: float) -> list[Caution]:
    present = wear.stretch_at(now)
    # First, since it outweighs the rest, and lists show only the first few.
    found = [stretch.duty.assumed for stretch in wear.stretches if stretch.duty.assumed][-1:]
    found += present.life.cautions if present.life else ()
    if len(wear.stretches) == 1 and not wear.log:
        return found
    others = list(wear.log.cautions) if wear.log else []
    for stretch in wear.stretches:
        if stretch.life and stretch is not present:
            lasting = (each for each in stretch.life.cautions if each.code not in PRESENT_ONLY)
            others += [
                Caution(each.code, f"In the duty cycle “{stretch.duty.name}”: {each.message}") for each in lasting
            ]
    for caution in others:
        if all(caution.code != each.code for each in found):
            found.append(caution)
    return found


def hours_warnings(
    machine: Machine, fitting: Fitting, history: History, last_fact_on: date | None, stale: bool
) -> list[Caution]:
    if last_fact_on is None:
        return [NO_READINGS] if history.rate else []
    found = [SHORT_HISTORY] if history.rate and history.rate.basis == "short" else []
    if stale:
        message = (
            f"The hours of {machine.hours.source_tag} were last recorded on {spell_day(last_fact_on)}, "
            f"more than {fitting.limits.stale_days} days ago. Those since are estimated."
        )
        found.append(Caution("stale_meter", message))
    return found
