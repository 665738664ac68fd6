from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batches(items: Iterable[T], size: int = 5000) -> Iterator[list[T]]:
    """Lists of at most `size` items. The default stays well under SQLite's limit on a query's parameters."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
