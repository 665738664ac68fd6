import io

import pytest
from django.core.management import CommandError, call_command


class Importer:
    """Runs import_data on files that are given as name=text."""

    def __init__(self, folder):
        self.folder, self.runs = folder, 0

    def write(self, **files):
        self.runs += 1
        folder = self.folder / str(self.runs)
        folder.mkdir()
        for name, text in files.items():
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        return [folder / f"{name}.csv" for name in files]

    def __call__(self, *arguments, **files):
        out, self.err = io.StringIO(), io.StringIO()
        call_command("import_data", *map(str, [*self.write(**files), *arguments]), stdout=out, stderr=self.err)
        return out.getvalue()

    def refused(self, *arguments, **files):
        with pytest.raises(CommandError, match="Nothing was saved"):
            self(*arguments, **files)
        return self.err.getvalue()


@pytest.fixture
def importer(db, tmp_path):
    return Importer(tmp_path)


@pytest.fixture
def pump(importer):
    importer(sites="name,time_zone\nWorks,America/Chicago\n", equipment="tag,site\nP-101,Works\nP-102,Works\n")
