"""A message before it takes the form of a mail or a chat post."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.conf import settings
from django.urls import reverse

MEANING = (
    "At 100 % life used, a bearing has had its rating life: "
    "at 90 % reliability, one such bearing in ten has failed by then."
)


@dataclass(frozen=True)
class Item:
    name: str
    about: str
    figures: str
    why: str
    url: str


@dataclass(frozen=True)
class Section:
    """`items` are the most urgent of `count`; `url` leads to them all."""

    title: str
    status: str
    count: int
    items: tuple[Item, ...]
    url: str

    @property
    def more(self) -> int:
        return self.count - len(self.items)


@dataclass(frozen=True)
class Notice:
    subject: str
    lead: str
    sections: tuple[Section, ...] = ()


@dataclass(frozen=True)
class Failure:
    """Why a message did not arrive. `of_server` says that other mail would fare no better."""

    reason: str
    permanent: bool = False
    of_server: bool = False


def link(name: str, *args: object, **query: object) -> str:
    asked = urlencode({key: value for key, value in query.items() if value is not None})
    return settings.BASE_URL + reverse(name, args=args) + (f"?{asked}" if asked else "")


def as_text(notice: Notice, most: int | None = None) -> str:
    """With at most `most` bearings to a section."""
    blocks = [notice.lead]
    for section in notice.sections:
        items = section.items[:most]
        blocks.append(f"{section.title.upper()} ({section.count:,})")
        for item in items:
            blocks.append("\n".join(filter(None, [f"{item.name} ({item.about})", item.figures, item.why, item.url])))
        if section.count > len(items):
            blocks.append(f"{section.count - len(items):,} more: {section.url}")
    # A fixed space would keep a plain search, or a mail rule, from finding "80.5 %".
    return "\n\n".join(blocks).replace("\N{NO-BREAK SPACE}", " ")
