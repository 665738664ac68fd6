from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from fleet.logs.samples import stream_samples
from fleet.models import LogBlock
from tests.plant import utc

NOW = utc("12-01")


def run(path, *flags):
    """What import_log prints: results, then notes."""
    out, err = StringIO(), StringIO()
    call_command("import_log", path, *flags, stdout=out, stderr=err)
    return out.getvalue() + err.getvalue()


def refused(path, *flags):
    err, before = StringIO(), list(LogBlock.objects.values())
    with pytest.raises(CommandError) as error:
        call_command("import_log", path, *flags, stderr=err)
    assert list(LogBlock.objects.values()) == before
    return err.getvalue() + str(error.value)


def samples(equipment, since=None):
    """(start, end, speed, signal or None), in minutes from `since` (UTC)."""
    zero = utc(since or "03-01").timestamp()
    return [
        ((start - zero) / 60, (end - zero) / 60, rpm, None if signal != signal else signal)
        for each in stream_samples(equipment.pk, NOW)
        for start, end, rpm, signal in zip(
            each.start.tolist(), each.end.tolist(), each.rpm.tolist(), each.signal.tolist(), strict=True
        )
    ]


def hours(equipment):
    """Logged and running."""
    found = samples(equipment)
    return tuple(sum(end - start for start, end, rpm, _ in found if rpm or stops) / 60 for stops in (True, False))
