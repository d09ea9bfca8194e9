"""NumPy's .npy and .npz files and HDF5, read without unpickling and within a size limit."""

import io
import math
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any

from precise_ilt.errors import InputError
from precise_ilt.extras import require
from precise_ilt.files.text import MAX_FILE_BYTES

_HDF5 = b"\x89HDF\r\n\x1a\n"
_MOST_DATASETS = 200_000
_DEEPEST = 32
_TOO_LARGE = f"unpacked, a file may have at most {MAX_FILE_BYTES >> 30} GiB"


def holds_arrays(content: bytes) -> bool:
    return content.startswith((b"\x93NUMPY", b"PK\x03\x04")) or _is_hdf5(content)


def _is_hdf5(content: bytes) -> bool:
    """A user block of 512, 1024, … bytes may come first."""
    return any(content.startswith(_HDF5, start) for start in (0, *(512 << k for k in range(22))))


def read_arrays(content: bytes) -> Mapping[str, Any]:
    """The arrays by name. That of a .npy file has the name ""."""
    if _is_hdf5(content):
        return _Datasets(content)
    try:
        if not content.startswith(b"PK"):
            return {"": _array(io.BytesIO(content), len(content))}
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if m.filename.endswith(".npy")]
            if not members:
                raise InputError("this is a spreadsheet or a zip archive; save it as CSV or .npz")
            if sum(member.file_size for member in members) > MAX_FILE_BYTES:
                raise InputError(_TOO_LARGE)
            return {m.filename[:-4]: _array(archive.open(m), m.file_size) for m in members}
    except InputError:
        raise
    except (ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"the NumPy file is damaged or cut short ({error})") from None


def _array(file: IO[bytes], size: int) -> Any:
    from numpy.lib import format as npy

    first = npy.read_magic(file) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    if dtype.hasobject:
        raise InputError(
            "it holds pickled Python objects, which could run code; save numbers or strings"
        )
    if math.prod(shape) * max(1, dtype.itemsize) > size:
        raise InputError(f"the NumPy file is cut short: it cannot hold its shape {shape}")
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def _paths(group: Any, prefix: str, ancestors: tuple[Any, ...]) -> Iterator[str]:
    """Each name of each dataset, and of each group with a /. No link leads out of the file."""
    for name in group:
        link = group.get(name, getlink=True)
        if type(link).__name__ == "ExternalLink":
            yield prefix + name
        elif _stays_inside(group, name) and (item := group.get(name)) is not None:
            if hasattr(item, "shape"):
                yield prefix + name
            elif hasattr(item, "keys") and item not in ancestors and len(ancestors) < _DEEPEST:
                yield f"{prefix}{name}/"
                yield from _paths(item, f"{prefix}{name}/", (*ancestors, group))


def _stays_inside(group: Any, path: str, hops: int = 16) -> bool:
    """Whether the path leads somewhere through hard and soft links alone."""
    place = group.file if path.startswith("/") else group
    for name in (name for name in path.split("/") if name not in ("", ".")):
        link = place.get(name, getlink=True) if hasattr(place, "keys") else None
        kind = type(link).__name__
        if kind != "HardLink" and not (
            kind == "SoftLink"
            and hops
            and _stays_inside(place, getattr(link, "path", ""), hops - 1)
        ):
            return False
        place = place[name]
    return True


class _Datasets(Mapping[str, Any]):
    """The datasets of an HDF5 file by path. Each is unpacked only when it is asked for."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        with self._opened() as file:
            self._names = dict.fromkeys(islice(_paths(file, "", ()), _MOST_DATASETS + 1))
        if len(self._names) > _MOST_DATASETS:
            raise InputError(f"an HDF5 file may have at most {_MOST_DATASETS:,} names; split it")
        self._names = {name: None for name in self._names if not name.endswith("/")}

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        h5py = require("h5py", "hdf5")
        try:
            with h5py.File(io.BytesIO(self._content), "r") as file:
                yield file
        except (OSError, RuntimeError, TypeError, UnicodeError) as error:
            raise InputError(f"the HDF5 file is damaged or cut short ({error})") from None

    def __getitem__(self, name: str) -> Any:
        import numpy as np

        if name not in self._names:
            raise KeyError(name)
        with self._opened() as file:
            if type(file.get(name, getlink=True)).__name__ == "ExternalLink":
                raise InputError(f"{name} is a link to another file; name that file")
            dataset = file[name]
            if dataset.external or dataset.is_virtual:
                raise InputError(f"the data of {name} are in other files; copy them into this one")
            if (dataset.size or 0) * dataset.dtype.itemsize > MAX_FILE_BYTES:
                raise InputError(_TOO_LARGE)
            return np.asarray(dataset[()])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)
