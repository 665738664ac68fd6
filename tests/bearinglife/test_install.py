"""The package as pip installs it, run from another folder. The dependencies are those of the tests' environment."""

import shutil
import subprocess
import sys

import pytest

from tests.fixtures.needs import need
from tests.fixtures.processes import fetch
from tests.fixtures.service import ROOT

PACKAGES = ("bearinglife", "scheduling", "fleet", "lifecalc")


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files(folder):
    found = (path for package in PACKAGES for path in (folder / package).rglob("*"))
    return {str(path.relative_to(folder)) for path in found if path.is_file() and "__pycache__" not in path.parts}


def wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl")), files(ROOT)


def git_url(_):
    need(shutil.which("git") and (ROOT / ".git").exists(), "a git checkout")
    return f"git+{ROOT.as_uri()}", set(
        run("git", "-C", ROOT, "ls-tree", "-r", "--name-only", "HEAD", *PACKAGES).splitlines()
    )


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_package_has_every_file_and_serves(source, tmp_path, new_service):
    package, expected = source(tmp_path)
    target = tmp_path / "installed"
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--no-compile", "--disable-pip-version-check"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", target, package)
    assert files(target) == expected

    service = new_service(migrated=False, PYTHONPATH=str(target), PATH=str(target / "bin")).serve()
    assert service.python("import bearinglife; print(bearinglife.__file__)").startswith(str(target))
    assert "Sign in" in fetch(f"{service.url}/sign-in/").text
    for file in ("bearinglife/site.css", "vendor/htmx/htmx.min.js", "admin/css/base.css"):
        assert fetch(f"{service.url}/static/{file}").status == 200
