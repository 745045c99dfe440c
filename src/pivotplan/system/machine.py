"""How much of the machine a search may use."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_ASSUMED = 2 << 30  # bytes, where the system does not say
_CGROUP_FILES = {
    "": ("memory.max", "memory.current"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes"),
}


_sharers = 1


def share_among(processes: int) -> None:
    """From now on this process takes only its share of the cores and the memory."""
    global _sharers
    _sharers = processes


def cores() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, count // _sharers)


def safe_memory(root: Path = Path("/")) -> int:
    """Half of the bytes that are free, on the machine and in each control group that holds this process."""
    return max(0, min([_available(root), *_left_in_cgroups(root)])) // (2 * _sharers)


def _field(path: Path, name: str) -> int | None:
    with suppress(OSError, ValueError):
        for line in path.read_text().splitlines():
            if line.startswith(name):
                return int(line.split()[1])
    return None


def _available(root: Path) -> int:
    if (kilobytes := _field(root / "proc/meminfo", "MemAvailable:")) is not None:
        return kilobytes << 10
    with suppress(AttributeError, OSError, ValueError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    return _ASSUMED


def _left_in_cgroups(root: Path) -> Iterator[int]:
    try:
        groups = [line.split(":", 2)[1:] for line in (root / "proc/self/cgroup").read_text().splitlines()]
    except OSError:
        return
    for controller, name in groups:
        if controller not in _CGROUP_FILES:
            continue
        group = Path(name.lstrip("/"))
        for level in group, *group.parents:
            folder = root / "sys/fs/cgroup" / controller / level
            with suppress(OSError, ValueError):  # no such group, or its limit is 'max'
                most, used = (int((folder / file).read_text()) for file in _CGROUP_FILES[controller])
                yield most - used + (_field(folder / "memory.stat", "inactive_file ") or 0)
