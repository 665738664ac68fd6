"""Times one function in this fresh process, and prints the fields of a `Run` as JSON."""

import json
import os
import re
import resource
import sys
import time
from importlib import import_module
from pathlib import Path

import django


def peak_mb():
    # On Linux, getrusage would report the parent's peak if that is higher.
    if (status := Path("/proc/self/status")).exists():
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def main(module, name, arguments):
    os.environ["DJANGO_SETTINGS_MODULE"] = "bearinglife.settings"
    django.setup()
    function = getattr(import_module(module), name)
    start, cpu_start = time.perf_counter(), time.process_time()
    value = function(*json.loads(arguments))
    print(json.dumps([value, time.perf_counter() - start, time.process_time() - cpu_start, peak_mb()]))


if __name__ == "__main__":
    main(*sys.argv[1:])
