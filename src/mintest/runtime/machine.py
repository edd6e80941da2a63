"""What timings were taken on."""

import platform
import re
from pathlib import Path

from .budget import thread_count


def describe_machine() -> str:
    details = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    model = re.search(r"model name\s*: (.*)", details)
    vectors = ", AVX-512" if "avx512f" in details else ""
    processor = model[1] if model else platform.machine()
    return f"{processor}{vectors}, {thread_count(None)} cores, {platform.system()}, Python {platform.python_version()}"
