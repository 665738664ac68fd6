"""Measures each line beside its baseline, on a PostgreSQL and a Redis of its own, and prints a Markdown table."""

import os
import signal
import sys
import time
from argparse import ArgumentParser
from contextlib import ExitStack
from importlib import import_module

import django

# Each is a module here with `measure(bench) -> list[Line]`.
USUAL = ("reassess", "workers", "readings", "samples", "log", "pages", "latency", "growth")
ON_REQUEST = ("sqlite",)


def arguments():
    parser = ArgumentParser(prog="python -m tests.bench", description=__doc__)
    parser.add_argument("lines", nargs="*", metavar="LINE", help=f"of {', '.join(USUAL)}; on request: {ON_REQUEST[0]}")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies every size, such as 0.1 for a quick look")
    parser.add_argument("--repeats", type=int, default=1, help="measure so many times, and keep the best")
    options = parser.parse_args()
    if unknown := set(options.lines) - {*USUAL, *ON_REQUEST}:
        parser.error(f"there is no line named {', '.join(sorted(unknown))}")
    if not (0 < options.scale < 1000 and options.repeats > 0):
        parser.error("--scale must be above 0 and under 1000, and --repeats at least 1")
    return options


def main():
    options = arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the servers are removed then too.
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.bench.harness import Bench, table

    lines, start = [], time.monotonic()
    with ExitStack() as cleanup:
        bench = Bench(options.scale, options.repeats, cleanup)
        try:
            for name in options.lines or USUAL:
                print(f"{time.monotonic() - start:4.0f} s  {name}", file=sys.stderr)
                lines += import_module(f"tests.bench.{name}").measure(bench)
        finally:
            print(table(lines), flush=True)
    print(f"{time.monotonic() - start:4.0f} s  done", file=sys.stderr)


if __name__ == "__main__":
    main()
