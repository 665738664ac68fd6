import io

import pytest
from django.core.management import CommandError, call_command

from scheduling.models import Subscription
from tests.plant import site


def run(command, path):
    call_command(command, str(path), stdout=(out := io.StringIO()), stderr=io.StringIO())
    return out.getvalue()


def test_subscriptions_go_in_and_out(db, tmp_path):
    site("Works")
    file = tmp_path / "subscriptions.csv"
    file.write_text("E-mail,Site,Level\ncrew@example.com,,\ncrew@example.com,works,Overdue\n")
    run("import_data", file)
    assert set(Subscription.objects.values_list("site__name", "level")) == {(None, "warning"), ("Works", "overdue")}
    run("export_data", tmp_path / "out")
    assert "subscriptions: 0 new, 0 changed, 2 unchanged" in run("import_data", tmp_path / "out")
    file.write_text("address,level\nnobody,due\ncrew@example.com,loud\n")
    with pytest.raises(CommandError, match="2 problems"):
        run("import_data", file)
