"""What the fault tests run inside the service under test, in a process of its own."""

from datetime import datetime
from pathlib import Path

from django.contrib.auth.models import User
from django.utils import timezone

from bearinglife.api.tokens import issue
from bearinglife.roles import give_role
from fleet.exchange import jobs
from fleet.exchange.options import Options
from fleet.models import Equipment
from scheduling import engine
from scheduling.models import Assessment, MachineState, Subscription
from scheduling.refresh import FIELDS, refresh_all
from tests.faults.plant import ADDRESSES, START_HOURS, TAGS
from tests.plant import saved, worn


def seed(start):
    """Build the plant, and print a planner's token."""
    for tag in TAGS:
        worn(START_HOURS, datetime.fromisoformat(start), tag=tag)
    for address in ADDRESSES:
        saved(Subscription(address=address))
    refresh_all(timezone.now())
    assert set(Assessment.objects.values_list("status", flat=True)) == {"ok"}
    planner = User.objects.create_user("planner")
    give_role(planner, "planner")
    print(issue(planner, "planner", now=timezone.now()))


def upload(folder):
    """Leave an upload as its pages do once the sender has seen the preview and pressed Save."""
    files = [(path.name, path.read_bytes()) for path in Path(folder).iterdir()]
    job = jobs.submit(files, Options(), author=User.objects.get(), now=timezone.now())
    jobs.run_pending(timezone.now())
    job.refresh_from_db()
    assert jobs.confirm(job, job.turn), job.report


def compare_with_rebuild():
    """Every stored figure against one made from the facts alone, for the instant at which it was stored."""
    times = dict(MachineState.objects.values_list("pk", "assessed_at"))
    machines = Equipment.objects.values_list("pk", flat=True)
    rebuilt = {each.installation_id: each for pk in machines for each in engine.assess([pk], times[pk])}
    stored = Assessment.objects.in_bulk()
    assert stored and stored.keys() == rebuilt.keys(), f"stored {sorted(stored)}, rebuilt {sorted(rebuilt)}"
    for pk, figures in rebuilt.items():
        for name in FIELDS:
            have, want = getattr(stored[pk], name), getattr(figures, name)
            close = isinstance(have, float) and isinstance(want, float) and abs(have - want) <= 1e-9 * abs(want)
            assert have == want or close, f"{stored[pk].installation}: {name} is {have}, and {want} when rebuilt"
        assert [each["message"] for each in stored[pk].warnings] == [each.message for each in figures.warnings]
