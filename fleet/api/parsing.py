"""Reads a request's JSON, and guesses at nothing."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import IO, Any

from rest_framework import parsers
from rest_framework.exceptions import ParseError

DEEPEST = 8


@dataclass(frozen=True)
class NotANumber:
    """NaN or Infinity. No field takes one, so the refusal names the row and the field."""

    written: str

    def __str__(self) -> str:
        return self.written


class JSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            # As bytes, so that UTF-16 and a byte order mark, which Windows scripts send, are recognised.
            data = json.loads(stream.read(), parse_constant=NotANumber, object_pairs_hook=_without_repeats)
        except (ValueError, RecursionError) as error:
            raise ParseError(f"The body is not valid JSON in UTF-8: {error}") from None
        if not isinstance(data, dict | list):
            raise ParseError("The body must be a JSON object, or a list of them.")
        _check_depth(data)
        return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise ParseError(f"The field “{name}” is given twice in one object.")
        found[name] = value
    return found


def _check_depth(data: Any) -> None:
    level = [data]
    for _ in range(DEEPEST):
        inner = (value for each in level for value in (each.values() if isinstance(each, dict) else each))
        level = [value for value in inner if isinstance(value, dict | list)]
    if level:
        raise ParseError("The body is nested more deeply than any request needs.")
