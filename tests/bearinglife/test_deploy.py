"""The commands in deploy/, started as processes on PostgreSQL and Redis, behind the example proxy."""

import http.client
import json
import re
import shlex
import shutil
import ssl
import subprocess
from urllib.parse import urlencode

import psycopg
import yaml

from tests.fixtures.accounts import PASSWORD
from tests.fixtures.needs import need
from tests.fixtures.processes import answers, fetch, spare_port, wait_for
from tests.fixtures.service import ROOT

DEPLOY = ROOT / "deploy"
MONITOR = {"Authorization": "Bearer for-the-monitor"}


def compose_commands(bind):
    services = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
    commands = {name: service["command"] for name, service in services.items() if "build" in service}
    return {name: shlex.split(command.replace("0.0.0.0:8000", bind)) for name, command in commands.items()}


def test_systemd_runs_the_same_commands_as_compose():
    units = {
        unit.stem.removeprefix("bearinglife-"): re.search("ExecStart=/opt/bearinglife/bin/(.*)", unit.read_text())[1]
        for unit in DEPLOY.glob("systemd/*.service")
    }
    commands = {name: shlex.split(command.replace("%%", "%")) for name, command in units.items()}
    assert commands == compose_commands("127.0.0.1:8000")


def test_the_production_settings_pass_djangos_checks(new_service):
    service = new_service(migrated=False, BEARINGLIFE_URL="https://bearings.example.com")
    assert "no issues (0 silenced)" in service.run("check", "--deploy", "--fail-level", "WARNING").stdout


def deployed(new_service, postgres, redis_server, names, **env):
    env |= {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis_server.url}
    service = new_service(migrated=False, BEARINGLIFE_MONITOR_TOKEN="for-the-monitor", **env)
    commands = compose_commands(f"127.0.0.1:{service.port}")
    service.run(*commands.pop("migrate")[1:])
    service.parts = {name: service.start(*commands[name]) for name in names or commands}
    service.parts["web"].wait_for(lambda: answers(f"{service.url}/healthz"))
    return service


def add_overdue_bearing(service, tag):
    service.python(
        f"from tests.plant import worn; from django.utils.timezone import now; worn(21_000, now(), tag={tag!r})"
    )


def wait_for_alerts(service, count):
    with psycopg.connect(service.env["DATABASE_URL"], autocommit=True) as database:
        query = "SELECT count(DISTINCT installation_id) FROM scheduling_alert"
        wait_for(lambda: database.execute(query).fetchone() == (count,), f"{count} alerts")


def health(service):
    return json.loads(fetch(f"{service.url}/health", MONITOR).text)


def test_real_workers_and_beat_do_the_work_and_outlast_redis_and_postgresql(new_service, postgres, redis_server):
    service = deployed(new_service, postgres, redis_server, names=None)
    wait_for(lambda: health(service)["status"] == "ok", "beat to wake a worker")
    add_overdue_bearing(service, "P-1")
    wait_for_alerts(service, 1)

    redis_server.kill()
    add_overdue_bearing(service, "P-2")
    assert (health(service)["problems"], fetch(f"{service.url}/healthz").status) == (["Redis does not answer."], 200)
    redis_server.start()
    wait_for_alerts(service, 2)

    redis_server.flush()
    postgres.stop()
    assert (health(service)["database"], fetch(f"{service.url}/healthz").status) == (False, 503)
    page = fetch(f"{service.url}/sign-in/")
    assert (page.status, "The database cannot be reached." in page.text) == (503, True)
    postgres.start()
    add_overdue_bearing(service, "P-3")
    wait_for_alerts(service, 3)

    assert health(service)["status"] == "ok"
    assert "Traceback" not in service.parts["web"].output
    assert {name: part.stop() for name, part in service.parts.items()} == dict.fromkeys(service.parts, 0)


def start_proxy(service, port):
    nginx = need(shutil.which("nginx"), "nginx")
    folder = service.folder
    certify = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    openssl = [
        need(shutil.which("openssl"), "openssl"),
        *certify.split(),
        "-keyout",
        "key.pem",
        "-out",
        "certificate.pem",
    ]
    subprocess.run(openssl, cwd=folder, check=True, capture_output=True)
    example = (DEPLOY / "nginx.conf").read_text()
    for old, new in {
        "listen 80;": f"listen 127.0.0.1:{spare_port()};",
        "listen 443": f"listen 127.0.0.1:{port}",
        "http://127.0.0.1:8000": service.url,
        "/etc/ssl/bearinglife": str(folder),
    }.items():
        assert old in example
        example = example.replace(old, new)
    scratch = "".join(f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    main = (
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; {scratch} {example} }}"
    )
    (folder / "nginx.conf").write_text(main)
    service.start(nginx, "-e", "stderr", "-c", folder / "nginx.conf").wait_for((folder / "pid").exists)
    return ssl.create_default_context(cafile=folder / "certificate.pem")


def test_signing_in_through_the_tls_proxy(new_service, postgres, redis_server):
    port = spare_port()
    public = f"https://127.0.0.1:{port}"
    service = deployed(new_service, postgres, redis_server, ["web"], BEARINGLIFE_URL=public)
    service.add_user("planner")
    trust = start_proxy(service, port)

    def attempt(password, source):
        browser = http.client.HTTPSConnection("127.0.0.1", port, context=trust, source_address=(source, 0))
        browser.request("GET", "/sign-in/")
        form = browser.getresponse()
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', form.read().decode())[1]
        body = urlencode({"username": "planner", "password": password, "csrfmiddlewaretoken": token})
        headers = {"Cookie": form.headers["Set-Cookie"].partition(";")[0], "Origin": public}
        browser.request("POST", "/sign-in/", body, {**headers, "Content-Type": "application/x-www-form-urlencoded"})
        answer = browser.getresponse()
        browser.close()
        return answer

    assert [attempt("wrong", "127.0.0.2").status for _ in range(5)][-2:] == [200, 429]
    welcome = attempt(PASSWORD, "127.0.0.3")
    assert welcome.status == 302
    assert all("Secure" in cookie for cookie in welcome.headers.get_all("Set-Cookie"))
    assert "max-age" in welcome.headers["Strict-Transport-Security"]
    assert fetch(f"{service.url}/sign-in/").headers["Location"].startswith("https://")
