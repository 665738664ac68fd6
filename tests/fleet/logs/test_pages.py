import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from fleet.exchange.jobs import run_pending
from fleet.logs import blocks, uploads
from fleet.logs.removal import remove_period
from fleet.logs.storing import store_log
from fleet.models import ImportFile, LogBlock, LogChange, LogMapping
from fleet.services import Rejected
from tests.fleet.logs.support import NOW, samples
from tests.plant import machine, utc

pytestmark = pytest.mark.django_db
LONG = """Turbine,Stamp,WindSpeed,PowerMean,PowerSD,GenRpm
P-101,2026-03-01 00:00,5,40,1,1480
P-101,2026-03-01 00:10,5,0,0,0
"""


@pytest.fixture
def planner(signed_in):
    return signed_in("planner")


def worked(client, answer):
    """The page that follows, once the worker has run."""
    assert answer.status_code == 302, answer.context["form"].errors
    assert b"<progress" in client.get(answer.url).content
    run_pending(NOW)
    return client.get(answer.url)


def upload(client, text, **fields):
    file = SimpleUploadedFile("export.csv", text.encode())
    return worked(client, client.post(reverse("log-import"), {"file": file, **fields}))


def send(client, page, **changes):
    values = {field.name: field.value() for field in page.context["form"]}
    values = {name: value for name, value in values.items() if value is not None and value is not False}
    return client.post(page.request["PATH_INFO"], values | changes)


def test_a_log_is_matched_previewed_and_saved_by_the_worker(planner, monkeypatch):
    monkeypatch.setattr(uploads, "PIECE_BYTES", 16)
    pump = machine()
    preview = upload(planner, LONG)
    assert "What would change" in preview.text and not LogBlock.objects.exists()
    done = worked(planner, send(planner, preview, save="", save_as="Turbines"))
    assert "What changed" in done.text and not ImportFile.objects.exists()
    assert samples(pump) == [(0, 10, 1480, 40), (10, 20, 0, 0)]
    assert LogChange.objects.get().author == planner.user
    assert LogMapping.objects.get(name="Turbines").settings["equipment_column"] == "Turbine"


def test_columns_that_cannot_be_guessed_are_asked_for_and_remembered(planner):
    pump = machine()
    text = "t;a;b\n2026-03-01 00:00;50;7\n2026-03-01 01:00;25;3\n"
    asking = upload(planner, text)
    assert "Say which column holds the speed" in asking.text
    assert "Say which machine" in send(planner, asking, speed_0="a").text
    preview = worked(planner, send(planner, asking, speed_0="a", equipment_0="p-101", speed_scale_0="30"))
    worked(planner, send(planner, preview, save="", save_as="Drive"))
    later = upload(planner, text.replace("03-01", "03-02"), mapping=LogMapping.objects.get().pk)
    worked(planner, send(planner, later, save=""))
    assert [each[2] for each in samples(pump)] == [1500, 750, 1500, 750]
    planner.post(reverse("log-mapping-delete", args=[LogMapping.objects.get().pk]))
    assert not LogMapping.objects.exists()


def test_a_mapping_changed_after_the_preview_is_checked_not_saved(planner):
    machine()
    again = worked(planner, send(planner, upload(planner, LONG), save="", speed_scale_0="2"))
    assert "2,960" in again.text and not LogBlock.objects.exists()


@pytest.mark.parametrize(
    "text",
    [
        "Time,P-101 speed (rpm),P-101 power (kW),F 2 speed\n2026-03-01 00:00,1480,40,900\n2026-03-01 00:10,0,0,0\n",
        "VarName;TimeString;VarValue\n"
        + "".join(
            f"{name};01.03.26 00:{minute}0:00;{value}\n"
            for minute in (0, 1)
            for name, value in (("P-101_Speed", 1480), ("P-101_Power", 40), ("F 2_Speed", 900))
        ),
    ],
)
def test_machines_are_found_in_the_titles_or_names(planner, text):
    pump, fan = machine(), machine("F 2")
    worked(planner, send(planner, upload(planner, text), save=""))
    assert (samples(pump)[0], samples(fan)[0]) == ((0, 10, 1480, 40), (0, 10, 900, None))


def test_problems_and_questions_are_shown_as_text(planner):
    machine()
    assert "&#x27;&lt;b&gt;&#x27; is not a number" in upload(planner, LONG.replace("1480", "<b>")).text
    assert "This is a PDF document" in upload(planner, "%PDF-1.4").text
    asking = upload(planner, LONG.replace("2026-03-01", "01/03/2026"))
    assert "is ambiguous" in asking.text
    assert "1 Mar 2026" in worked(planner, send(planner, asking, date_order="dmy")).text


@pytest.fixture
def logged():
    pump = machine()
    store_log(pump, [utc("03-01").timestamp() + 3600 * hour for hour in range(6)], 1480, now=NOW)
    return pump


def test_everyone_sees_what_is_logged_and_only_planners_change_it(signed_in, logged):
    client, log = signed_in("technician"), reverse("log", args=[logged.pk])
    page = client.get(reverse("log-import"), {"q": "p-1", "sort": "-running_hours"})
    assert "1 Mar 2026 06:00" in page.text and "Check the file" not in page.text
    assert "P-101" not in client.get(reverse("log-import"), {"q": "fan"}).text
    assert b",6,6,6" in client.get(reverse("log-import"), {"export": "csv"}).getvalue()
    assert "Take a period out" not in client.get(log).text
    assert [client.post(url).status_code for url in (log, reverse("log-import"))] == [403, 403]


def test_a_period_is_taken_out_on_record(planner, logged):
    url = reverse("log", args=[logged.pk])
    period = {"start_date": "2026-03-01", "start_time": "01:30", "end_date": "2026-03-01", "end_time": "04:00"}
    page = planner.post(url, period | {"reason": "Wrong scale"}, follow=True)
    assert [each[:2] for each in samples(logged)] == [(0, 60), (60, 90), (240, 300), (300, 360)]
    assert "Taken out: Wrong scale" in page.text
    assert LogChange.objects.values_list("rows", "author").get() == (2, planner.user.pk)
    assert "has no rows in this period" in planner.post(url, period | {"reason": "Again"}).text


def test_an_import_can_be_taken_out_whole(planner):
    pump = machine()
    worked(planner, send(planner, upload(planner, LONG), save=""))
    url = reverse("log", args=[pump.pk])
    form = planner.get(url, {"import": LogChange.objects.get().pk}).context["form"]
    assert (str(form.initial["start"]), str(form.initial["end"])) == ("2026-03-01", "2026-03-01 00:20:00")
    planner.post(
        url, {"start_date": "2026-03-01", "end_date": "2026-03-01", "end_time": "00:20", "reason": "Wrong pump"}
    )
    assert not LogBlock.objects.exists()


def test_no_row_spreads_into_a_period_that_was_taken_out(monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_ROWS", 2)
    pump = machine()
    store_log(pump, [utc("03-01").timestamp() + 600 * step for step in range(6)], 100, interval_s=3600, now=NOW)
    remove_period(pump, utc("03-01 00:20"), utc("03-01 00:40"), "Test run", author=None, now=NOW)
    store_log(pump, [utc("02-28").timestamp()], 100, interval_s=60, now=NOW)
    assert [each[:2] for each in samples(pump)][1:] == [(0, 10), (10, 20), (40, 50), (50, 110)]
    with pytest.raises(Rejected, match="must end after"):
        remove_period(pump, utc("03-02"), utc("03-01"), "Backwards", author=None, now=NOW)
