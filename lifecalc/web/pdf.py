"""Page furniture for the PDFs. Every text passes through `paragraph`, so none is read as markup."""

from collections.abc import Sequence
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, SimpleDocTemplate, Table

from lifecalc.web.charts import Chart
from lifecalc.web.pdf_chart import TONES, draw_chart

# The fonts built into PDF readers have no Greek or Cyrillic, and few accents.
FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MARGIN = 18 * mm
WIDTH = A4[0] - 2 * MARGIN - 12

_BODY = ParagraphStyle("body", fontName=FONT, bulletFontName=FONT, fontSize=8.5, leading=11.5, spaceAfter=3)
STYLES = {
    "body": _BODY,
    "title": ParagraphStyle("title", _BODY, fontName=BOLD, fontSize=15, leading=19, textColor=TONES["ink"]),
    "heading": ParagraphStyle("heading", _BODY, fontName=BOLD, fontSize=11, spaceBefore=12, spaceAfter=5),
    "quiet": ParagraphStyle("quiet", _BODY, fontSize=7.5, leading=10, textColor=TONES["quiet"]),
    "strong": ParagraphStyle("strong", _BODY, fontName=BOLD),
    "number": ParagraphStyle("number", _BODY, alignment=2),
    "column": ParagraphStyle("column", _BODY, fontName=BOLD, alignment=2),
    "bullet": ParagraphStyle("bullet", _BODY, leftIndent=10),
}


@cache
def _load_fonts() -> None:
    for name in (FONT, BOLD):
        registerFont(TTFont(name, Path(__file__).parent / "fonts" / f"{name}.ttf"))


def paragraph(text: str, style: str = "body") -> Paragraph:
    _load_fonts()
    return Paragraph(escape(text), STYLES[style], bulletText="•" if style == "bullet" else None)


def section(heading: str, content: Sequence[Flowable]) -> list[Flowable]:
    """Nothing if there is no content. A heading never ends a page."""
    if not content:
        return []
    first_height = content[0].wrap(WIDTH, A4[1])[1]
    return [CondPageBreak(min(first_height, 220) + 40), paragraph(heading, "heading"), *content]


def bullets(texts: Sequence[str]) -> list[Flowable]:
    return [paragraph(text, "bullet") for text in texts]


def table(
    rows: Sequence[Sequence[str]], shares: Sequence[float], styles: Sequence[str], header: Sequence[str] = ()
) -> list[Flowable]:
    """`shares` divide the page's width among the columns, and `styles` names each column's style."""
    if not rows:
        return []
    cells = [[paragraph(text, style) for text, style in zip(row, styles, strict=True)] for row in rows]
    if header:
        heads = ["column" if style == "number" else "strong" for style in styles]
        cells.insert(0, [paragraph(text, style) for text, style in zip(header, heads, strict=True)])
    look: list[Any] = [
        ("FONTNAME", (0, 0), (-1, -1), FONT),
        ("LINEBELOW", (0, 0), (-1, -1), 0.4, TONES["grid"]),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("LEFTPADDING", (0, 0), (0, -1), 0),
        ("TOPPADDING", (0, 0), (-1, -1), 1.5),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2),
    ]
    widths = [WIDTH * share / sum(shares) for share in shares]
    return [Table(cells, widths, style=look, repeatRows=int(bool(header)), spaceAfter=8)]


def facts(rows: Sequence[tuple[str, str]], style: str = "body") -> list[Flowable]:
    return table(rows, (2, 3), ("body", style))


def chart(drawn: Chart | None) -> list[Flowable]:
    _load_fonts()
    return [draw_chart(drawn, WIDTH, FONT)] if drawn and any(series.points for series in drawn.series) else []


def document(title: str, made: str, content: Sequence[Flowable]) -> bytes:
    def footer(canvas: Canvas, page: SimpleDocTemplate) -> None:
        canvas.setFont(FONT, 7)
        canvas.setFillColor(TONES["quiet"])
        canvas.drawString(MARGIN + 6, 10 * mm, f"{title[:60]} · {made}")
        canvas.drawRightString(A4[0] - MARGIN - 6, 10 * mm, f"Page {canvas.getPageNumber()}")

    file = BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    pages = SimpleDocTemplate(file, pagesize=A4, title=title, author="", creator="bearinglife", lang="en", **margins)  # type: ignore[arg-type]
    pages.build([paragraph(title, "title"), paragraph(made, "quiet"), *content], footer, footer)
    return file.getvalue()


def pdf_response(content: bytes, filename: str) -> HttpResponse:
    disposition = content_disposition_header(False, filename) or "inline"
    return HttpResponse(content, content_type="application/pdf", headers={"Content-Disposition": disposition})
