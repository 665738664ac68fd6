"""What the OpenAPI document says of every operation."""

from typing import Any

from drf_spectacular.authentication import TokenScheme

from fleet.api.problems import CODES

PROBLEM = {
    "type": "object",
    "required": ["row", "field", "code", "message"],
    "properties": {
        "row": {"type": "integer", "nullable": True, "description": "The place in the list that was sent, from 1."},
        "field": {"type": "string", "nullable": True},
        "code": {"type": "string"},
        "message": {"type": "string"},
    },
}
ERROR = {
    "type": "object",
    "required": ["code", "detail", "errors"],
    "properties": {
        "code": {"type": "string", "enum": [*CODES.values(), "server_error"]},
        "detail": {"type": "string", "description": "The first error, in one line."},
        "errors": {"type": "array", "items": PROBLEM},
    },
}
FAILURES = {
    "4XX": "Refused; nothing was saved. With 429, `Retry-After` says how many seconds to wait.",
    "5XX": "The service failed, or with 503 its database is busy or away. The request can be sent again.",
}


class HashedTokenScheme(TokenScheme):
    target_class = "bearinglife.api.access.TokenAuthentication"
    priority = 1


def add_errors(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Error"] = ERROR
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for operation in (each for path in result["paths"].values() for each in path.values()):
        operation["responses"] |= {code: {"description": words, "content": content} for code, words in FAILURES.items()}
    return result


def close_bodies(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Unknown fields are refused."""
    for name, schema in result["components"]["schemas"].items():
        if name.endswith("Request") and "properties" in schema:
            schema["additionalProperties"] = False
    return result
