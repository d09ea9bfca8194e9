"""Whether there is room for what a file holds. GMP and FLINT abort where an allocation fails."""

import math
import os
import sys
from contextlib import suppress
from pathlib import Path

from precise_ilt.errors import InputError

_NEGLIGIBLE = 16 << 20


def require_memory(size: float, what: str) -> None:
    """Refuse before `size` bytes are taken for `what`, such as "its 5,000,000 lines"."""
    if size > _NEGLIGIBLE and size > (free := free_memory()):
        raise InputError(
            f"{what} would need about {size / 1e6:,.0f} MB of memory, and {free / 1e6:,.0f} MB "
            "are left; split the file, or allow more memory"
        )


def require_room_to_go_on(count: int) -> None:
    """For a loop over cells, since one as short as 1e25000 is 10 kB once it is exact."""
    if count % 2048 == 2047:
        require_memory(100e6, "more numbers of this size")


def free_memory() -> float:
    """What the machine, a container and `ulimit -v` leave to this process, as far as is known."""
    if sys.platform == "win32":
        return math.inf
    import resource

    page, mapped, resident = resource.getpagesize(), 0, 0
    with suppress(OSError, ValueError):
        mapped, resident = map(int, Path("/proc/self/statm").read_text().split()[:2])
    free = [math.inf]
    with suppress(OSError, ValueError):
        free.append((os.sysconf("SC_PHYS_PAGES") - resident) * page)
    with suppress(OSError, ValueError):
        free.append(int(Path("/sys/fs/cgroup/memory.max").read_text()) - resident * page)
    if (allowed := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        free.append(allowed - mapped * page)
    return max(0, min(free))
