"""How many cores this process may use."""

import functools
import math
import os
from contextlib import suppress
from pathlib import Path

ROOT = Path("/")


def _quota_in(folder: Path) -> float:
    """Of one control group, in version 2 or 1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError, ZeroDivisionError):  # "max" is no number
            quota, period = map(int, " ".join((folder / name).read_text() for name in names).split())
            return quota / period if quota > 0 else math.inf
    return math.inf


@functools.cache
def _quota(root: Path) -> float:
    """A container's share of the processors, which the affinity does not show. An enclosing group's holds too."""
    groups = {Path("/")}
    with suppress(OSError, IndexError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            if {"", "cpu"} & {*line.split(":")[1].split(",")}:
                own = Path(line.split(":", 2)[2])
                groups |= {own, *own.parents}
    mounts = root / "sys/fs/cgroup", root / "sys/fs/cgroup/cpu"
    return min(_quota_in(mount.joinpath(*group.parts[1:])) for mount in mounts for group in groups)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(cores, _quota(ROOT)))
