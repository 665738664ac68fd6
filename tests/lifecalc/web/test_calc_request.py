"""The one validation and arithmetic behind the page, the command, the API and the PDF."""

import io
import json
import math

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from pytest import approx
from rest_framework.serializers import ValidationError

from lifecalc.web.asking import answer_request
from lifecalc.web.curve import life_against_load
from lifecalc.web.fields import Figure, error_lines
from lifecalc.web.request import CalculationSerializer
from lifecalc.web.response import answer_json
from lifecalc.wording.explanation import as_text

# (45/7.5)³ = 216 million revolutions, and 2,400 h at 1,500 r/min.
SIMPLE = {"kind": "ball", "C": 45, "equivalent": 7.5, "rpm": 1500}
BEARING = {
    "kind": "deep_groove_ball", "C": 55.3, "C0": 31.5, "Cu": 1.34, "f0": 13, "bore_mm": 45, "outer_mm": 100,
    "reliability_percent": 95, "target_hours": 40000, "viscosity_40": 100, "viscosity_100": 11, "cleanliness": "normal",
}  # fmt: skip
STEPS = [
    {"share_percent": 70, "rpm": 1500, "radial": 4, "axial": 1, "temperature_C": 65},
    {"share_percent": 30, "rpm": 900, "radial": 8, "viscosity": 30},
]


def ask(request=SIMPLE, **changes):
    return answer_json(answer_request(request | changes))


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def test_the_examples_of_the_web_calculators():
    assert ask(unit="N", C=45_000, equivalent=7_500)["L10_hours"] == approx(2400)
    small = ask(C=25, equivalent=10)
    assert (small["L10_mrev"], round(small["L10_hours"], 1)) == (approx(15.625), 173.6)
    # 12,000 · 750^0.3; the ball exponent would give 109,000.
    sized = ask({"kind": "roller", "unit": "lbf", "equivalent": 12_000, "rpm": 500, "target_hours": 25_000})
    assert (round(sized["required_C"]), sized["L10_hours"], sized["steps"][0]["P"]) == (87_438, approx(25_000), 12_000)
    assert "below_target" not in codes(sized)


def test_the_required_rating_gives_the_target_with_a_iso_and_a_pair():
    request = BEARING | {"steps": STEPS, "arrangement": "pair"}
    assert ask(request, C=ask(request, C=None)["required_C"])["adjusted_life_hours"] == approx(40_000)


def test_c90_swings_sets_and_classes():
    # Timken: (C90/P)^(10/3) · 1.5e6/n
    timken = ask(kind="roller", C=None, C90=15, rpm=500)
    assert (timken["L10_hours"], "converted_c90" in codes(timken)) == (approx(2 ** (10 / 3) * 3000), True)
    swinging = ask(rpm=None, cycles_per_minute=150, amplitude_deg=9)
    assert (swinging["L10_hours"], "small_oscillation" in codes(swinging)) == (approx(240_000), True)
    together = ask(other_lives_hours=[2400])
    assert (together["system_life_hours"], together["weibull_slope"]) == approx((2400 * 2**-0.9, 10 / 9))
    assert "undersized" in codes(ask(machine_class="continuous"))
    assert "reaches the rating C" in ask(equivalent=45)["warnings"][0]["message"]


def test_ep_additives_count_where_the_viscosity_is_given_directly():
    request = BEARING | {"viscosity_40": None, "viscosity_100": None, "rpm": 1500, "radial": 2, "viscosity": 5}
    assert ask(request)["steps"][0]["a_iso"] < ask(request, ep=True)["steps"][0]["a_iso"] == 3


@pytest.mark.parametrize("field", ["C", "equivalent", "rpm"])
@pytest.mark.parametrize("value", [0, -1, None, 1e30, 1e-300, "abc", "1,500", "nan", math.inf, True, [1]])
def test_zero_negative_missing_or_absurd_input_is_refused_at_its_field(field, value):
    with pytest.raises(ValidationError) as raised:
        ask(**{field: value})
    assert list(raised.value.detail) == [field]


@pytest.mark.parametrize(
    ("request_", "line"),
    [
        (SIMPLE | {"kind": "rollr"}, "kind: “rollr” is not one of: ball, roller"),
        (SIMPLE | {"axial_kN": 2}, "axial_kN: There is no such field. Did you mean axial?"),
        (SIMPLE | {"equivalent": 7500}, "equivalent: This is over 100 times C"),
        (SIMPLE | {"radial": 2}, "equivalent: Give the equivalent load, or"),
        (SIMPLE | {"equivalent": None, "radial": 2, "axial": 1}, "axial: To count the axial load"),
        (SIMPLE | {"bore_mm": 50, "outer_mm": 40}, "outer_mm: The outside diameter"),
        (SIMPLE | {"viscosity_40": 10, "viscosity_100": 40}, "viscosity_100: The viscosity at 100"),
        (SIMPLE | {"reliability_percent": 100}, "reliability_percent: Enter a value from 90 to 99.95"),
        (SIMPLE | {"rpm": None, "amplitude_deg": 20}, "cycles_per_minute: A swing needs both"),
        (BEARING | {"steps": [STEPS[0], STEPS[0]]}, "steps[1].share_percent: The shares add up to 140"),
        (BEARING | {"steps": [STEPS[0], STEPS[1] | {"rpm": -1}]}, "steps[1].rpm: This cannot be negative"),
        (BEARING | {"steps": STEPS, "rpm": 5}, "rpm: With steps"),
        (BEARING | {"steps": [step | {"rpm": 0} for step in STEPS]}, "At least one step"),
    ],
)
def test_a_fault_names_its_field_and_cause(request_, line):
    with pytest.raises(ValidationError) as raised:
        ask(request_)
    (found,) = error_lines(raised.value.detail)
    assert found.startswith(line)


LIMITS = {name: (f.low, f.high) for name, f in CalculationSerializer().fields.items() if isinstance(f, Figure)}


@settings(max_examples=150)
@given(st.lists(st.tuples(st.sampled_from(sorted(LIMITS)), st.booleans()), max_size=5))
def test_inputs_at_their_limits_give_finite_json_or_a_refusal(picks):
    request = BEARING | STEPS[0] | {"share_percent": 100} | {name: LIMITS[name][top] for name, top in picks}
    try:
        answer = answer_request(request)
    except ValidationError as error:
        assert error_lines(error.detail)
        return
    assert json.loads(json.dumps(answer_json(answer), allow_nan=False))["adjusted_life_hours"] > 0
    assert "nan" not in as_text(answer).split()
    assert all(math.isfinite(y) for series in life_against_load(answer).series for _, y in series.points)


def test_page_command_api_and_pdf_agree(signed_in, tmp_path):
    client, request = signed_in("viewer"), BEARING | {"steps": STEPS, "designation": "Насос Αντλία Łódź <b>&"}
    (tmp_path / "request.json").write_text(json.dumps(request))
    out = io.StringIO()
    call_command("calc", str(tmp_path / "request.json"), "--pdf", str(tmp_path / "out.pdf"), stdout=out)
    posted = client.post(reverse("api-calculate"), request, content_type="application/json").json()
    query = request | {"steps": 2} | STEPS[0] | {f"s2-{name}": value for name, value in STEPS[1].items()}
    page = client.get(reverse("calculator"), query)
    assert json.loads(out.getvalue()) == posted == answer_json(page.context["answer"])
    assert "Łódź &lt;b&gt;&amp;" in page.text
    for content in (client.get(reverse("calculator-pdf"), query).content, (tmp_path / "out.pdf").read_bytes()):
        text = pdf_text(content)
        assert f"Adjusted life Lnmh {round(posted['adjusted_life_hours'], -2):,.0f} h" in text
        assert request["designation"] in text
        assert all(part in text for part in ("Warnings", "Inputs", "Working", "Assumptions", "Formulas", "References"))


def test_the_api_answers_400_by_field_and_needs_a_sign_in(signed_in, client):
    url = reverse("api-calculate")
    refused = signed_in("viewer").post(url, SIMPLE | {"rpm": 0}, content_type="application/json")
    assert (refused.status_code, [error["field"] for error in refused.json()["errors"]]) == (400, ["rpm"])
    assert client.post(url, SIMPLE, content_type="application/json").status_code in (401, 403)


def test_the_command_takes_flags_and_standard_input(monkeypatch):
    def run(*arguments):
        out = io.StringIO()
        call_command("calc", *arguments, stdout=out)
        return json.loads(out.getvalue())

    assert run("--kind", "ball", "--C", "45", "--P", "7.5", "--rpm", "1500")["L10_hours"] == approx(2400)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(json.dumps(SIMPLE).encode())))
    assert run("-", "--rpm", "750")["L10_hours"] == approx(4800)


@pytest.mark.parametrize(
    ("content", "message"),
    [("{", "not valid JSON"), ("[]", "one JSON object"), ("{}", "kind: "), (None, "Cannot read")],
)
def test_the_command_says_what_is_wrong_with_its_file(tmp_path, content, message):
    if content:
        (tmp_path / "request.json").write_text(content)
    with pytest.raises(CommandError, match=message):
        call_command("calc", str(tmp_path / "request.json"))


def test_a_step_at_rest_needs_no_load():
    running = {"share_percent": 50, "rpm": 1500, "equivalent": 7.5}
    request = {"kind": "ball", "C": 45, "steps": [running, {"share_percent": 50, "rpm": 0}]}
    # SIMPLE's 2,400 h of turning, for half of the time.
    assert ask(request)["L10_hours"] == approx(4800)
    with pytest.raises(ValidationError, match="Enter the load"):
        ask(request, steps=[running, {"share_percent": 50, "rpm": 10}])
