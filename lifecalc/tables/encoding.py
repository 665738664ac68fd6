"""Which encoding a text file is in."""

import codecs
import re
from typing import IO

from lifecalc.tables.errors import TableError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 20
_NON_ASCII = re.compile(rb"[\x80-\xff]")
_LATIN_PAGES = ("cp1252", "cp1250", "cp850", "mac_roman")
_OTHER_PAGES = [
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp866",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
# What Latin text does not hold, but shows when it is read in the wrong code page.
_GARBLED = re.compile(
    r"[^\x00-\x7f]{4}|[a-z][À-ÖØ-ÞŒŠŽŸ]|[A-Za-z][^\w\x00-\x7f’´–—\xa0°·×®™][A-Za-z]|[A-Za-z][¹³¼½¾][a-z]|[ƒˆ˜†‡¤¦¨¬¯¸─-▓]"
    r"|\b[ŠŽŸŒ][a-z]*[šžŸ]|[A-Za-z]{2}[¹¿]|[£¥¯][a-z]{2}"
)


def check_encoding(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise TableError(f"'{name}' is not a known encoding. Try utf-8, cp1252, cp1250 or cp1251.") from None
    return name


def find_encoding(file: IO[bytes]) -> tuple[str, bool]:
    """The file's encoding, and whether that is a guess which the user should hear of."""
    file.seek(0)
    head = file.read(4096)
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name, False
    if b"\0" in head.rstrip(b"\0"):
        return _unmarked_utf16(head), False
    if _is_utf8(file):
        return "utf-8", False
    sample = _non_ascii_lines(file)
    _refuse_mixed(sample)
    return _code_page(sample), True


def _unmarked_utf16(head: bytes) -> str:
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < len(head) / 8 or min(even, odd) > len(head) / 50:
        raise TableError("This is not a table of text. Save it as CSV or XLSX.")
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_utf8(file: IO[bytes]) -> bool:
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while chunk := file.read(_CHUNK):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _non_ascii_lines(file: IO[bytes]) -> bytes:
    file.seek(0)
    lines: list[bytes] = []
    while len(lines) < 200 and (chunk := file.read(_CHUNK) + file.readline(_CHUNK)):
        if not chunk.isascii():
            lines += [line for line in chunk.splitlines() if _NON_ASCII.search(line)]
    return b"\n".join(lines[:200])[:100_000]


def _refuse_mixed(sample: bytes) -> None:
    """Mostly UTF-8 with stray bytes: any code page would garble the part that is right."""
    decoded = sample.decode(errors="replace")
    stray = decoded.count("\ufffd")
    if sum(not sign.isascii() for sign in decoded) - stray > stray:
        line = next((line for line in decoded.splitlines() if "\ufffd" in line), "")
        where = f", as in {quoted(line)}" if line else ""
        raise TableError(f"The file mixes UTF-8 with another encoding{where}. Mend that, and save it as UTF-8.")


def _code_page(sample: bytes) -> str:
    # Statistics do badly on a few short names, so the common Latin pages are tried first, in order of use.
    for page in _LATIN_PAGES:
        decoded = sample.decode(page, errors="replace")
        if "\ufffd" not in decoded and not _GARBLED.search(decoded):
            return page
    if _is_cyrillic(sample):
        return "cp1251"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_LATIN_PAGES, *_OTHER_PAGES]).best()
    if best is None:
        raise TableError("The file's encoding cannot be told. Save it as UTF-8, or name it with --encoding.")
    return best.encoding


def _is_cyrillic(sample: bytes) -> bool:
    words = re.findall(r"[^\W\d_a-zA-Z]{3,}", sample.decode("cp1251", errors="replace"))
    usual = [word for word in words if re.fullmatch(r"[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+", word)]
    letters = "".join(usual).lower()
    if len(letters) < 0.7 * len(_NON_ASCII.findall(sample)):
        return False
    return len(usual) > 0.8 * len(words) and sum(map(letters.count, "аеиоуыя")) > 0.25 * len(letters)
