"""The PDF of a calculation, and the sections that an installed bearing's PDF shares with it."""

from collections.abc import Sequence
from datetime import datetime
from importlib.metadata import PackageNotFoundError, version

from reportlab.platypus import Flowable

from lifecalc.calculation import Answer
from lifecalc.figures import exact
from lifecalc.inputs import Caution
from lifecalc.targets import TARGETS
from lifecalc.web import pdf
from lifecalc.web.curve import life_against_load
from lifecalc.wording.explanation import WHY_BELOW_SKF, explanation, intermediate_values, results
from lifecalc.wording.formulas import formulas, uses_a_iso
from lifecalc.wording.sheet import Facts, Sheet, sheet_of
from lifecalc.working import Working

STEPS_PER_TABLE = 4
SCOPE = (
    "A rating life is statistical, and covers rolling contact fatigue only: at 90 % reliability, one such bearing in "
    "ten has failed by then. Wear, corrosion, poor mounting, electric current and aged grease are not covered."
)
REFERENCES = (
    "ISO 281:2007, Rolling bearings: dynamic load ratings and rating life. Static loads follow ISO 76, and viscosity "
    "ASTM D341. The formulas are taken from makers' catalogues and public programs, not from the standards' own text.",
    "X, Y and e: the technical sections of the SKF, Koyo and LYC catalogues.",
    "Checked against published results: basic life, a1, duty cycles, κ, deep groove and 40° angular contact loads "
    "(SKF catalogue, textbooks), and aISO of radial roller bearings (the program MASTA).",
    "Not checked against a published result: aISO of ball and thrust bearings, and for κ from 0.4 to 1.",
    "The page docs/method.md of bearinglife has the symbols, the limits and the sources.",
)


def made_line(now: datetime, author: str = "") -> str:
    try:
        program = f"bearinglife {version('bearinglife')}"
    except PackageNotFoundError:
        program = "bearinglife"
    return f"{program}, {now:%d %b %Y %H:%M %Z}" + (f", for {author}" if author else "")


def calculation_pdf(answer: Answer, now: datetime, author: str = "") -> bytes:
    question = answer.question
    title = f"Bearing life: {question.designation}" if question.designation else "Bearing life calculation"
    headline = [(each.label, each.value, each.note) for each in results(answer)]
    content = [
        *pdf.section("Result", pdf.table(headline, (2, 1, 2), ("body", "strong", "body"))),
        *(pdf.paragraph(text) for text in explanation(answer)),
        *warning_section(answer.cautions),
        *pdf.section("Life against load", pdf.chart(life_against_load(answer))),
        *working_sections(answer.working, question.unit, _asked(answer), intermediate_values(answer)),
        *method_sections(answer.working, _further_formulas(answer)),
    ]
    return pdf.document(title, made_line(now, author), content)


def warning_section(cautions: Sequence[Caution]) -> list[Flowable]:
    return pdf.section("Warnings", pdf.bullets([caution.message for caution in cautions]) or [pdf.paragraph("None.")])


def working_sections(
    working: Working,
    unit: str,
    more_inputs: Sequence[tuple[str, str]] = (),
    more_totals: Sequence[tuple[str, str]] = (),
    duty: str = "",
    with_inputs: bool = True,
) -> list[Flowable]:
    sheet = sheet_of(working, unit)
    totals = [(line.label, line.formula, line.values[0]) for line in sheet.totals]
    totals += [(label, "", value) for label, value in more_totals if label != "Exponent p"]
    return [
        *pdf.section("Inputs", pdf.facts([*sheet.inputs, *more_inputs] if with_inputs else [])),
        *pdf.section(
            f"Working: duty cycle “{duty}”" if duty else "Working",
            [*_step_tables(sheet), *pdf.table(totals, (3, 2.4, 2), ("body", "quiet", "number"))],
        ),
        *pdf.section("Assumptions", pdf.bullets(working.assumptions)),
    ]


def method_sections(working: Working | None, further_formulas: Facts) -> list[Flowable]:
    listed = [*formulas(working), *further_formulas]
    return [
        *pdf.section("Formulas", [*pdf.table(listed, (1, 3), ("body", "body")), pdf.paragraph(SCOPE)]),
        *pdf.section("References", pdf.bullets([*REFERENCES, WHY_BELOW_SKF] if uses_a_iso(working) else REFERENCES)),
    ]


def _step_tables(sheet: Sheet) -> list[Flowable]:
    tables = []
    for start in range(0, len(sheet.step_names), STEPS_PER_TABLE):
        part = slice(start, start + STEPS_PER_TABLE)
        names = sheet.step_names[part]
        rows = [(line.label, line.formula, *line.values[part]) for line in sheet.lines]
        shares, styles = (2.2, 1.7, *[1] * len(names)), ("body", "quiet", *["number"] * len(names))
        tables += pdf.table(rows, shares, styles, header=("Figure", "From", *names))
    return tables


def _asked(answer: Answer) -> Facts:
    question, asked = answer.question, []
    if question.target_hours:
        asked.append(("Target life", f"{exact(question.target_hours)} h"))
    if question.find_rating:
        asked.append(("Mode", "C is not an input: it is the rating that meets the target"))
    if question.machine_class:
        asked.append(("Class of machine", TARGETS[question.machine_class].label))
    if question.other_lives_hours:
        asked.append(
            ("Lives of the other bearings", "; ".join(f"{exact(hours)} h" for hours in question.other_lives_hours))
        )
    return asked


def _further_formulas(answer: Answer) -> Facts:
    further = []
    if answer.required_c_kn:
        further.append(("Required rating", "C·(target/Lnmh)^(1/p)"))
    if answer.question.swings:
        further.append(("Oscillation", "n = swings a minute · amplitude/90°"))
    if answer.system_life_hours:
        further.append(("Several bearings", "L = (Σ Lnmh^−e)^(−1/e), where e is the Weibull slope"))
    return further
