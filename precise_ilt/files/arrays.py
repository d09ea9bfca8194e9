"""NumPy's .npy and .npz files and HDF5, read without unpickling and within a size limit."""

import io
import math
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from tokenize import TokenError
from typing import IO, Any

from precise_ilt.errors import InputError, excerpt
from precise_ilt.extras import require
from precise_ilt.files.hdf5_names import dataset_names
from precise_ilt.files.json_text import MAX_NESTING
from precise_ilt.files.memory import require_memory
from precise_ilt.files.text import HDF5_MARK, MAX_FILE_BYTES

MAX_VALUES = 16_000_000
MAX_CHUNKS = 250_000

_MOST_UNWRITTEN = 100_000
_BYTES_PER_CHUNK = 5_000
# NumPy parses a header as a Python literal, and passes on whatever that raises.
_BAD_HEADER = ValueError, TypeError, LookupError, OverflowError, SyntaxError, TokenError
_BAD_ARCHIVE = OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error


def holds_arrays(content: bytes) -> bool:
    return content.startswith((b"\x93NUMPY", b"PK\x03\x04")) or _is_hdf5(content)


def _is_hdf5(content: bytes) -> bool:
    """A user block of 512, 1024, … bytes may come first."""
    return any(
        content.startswith(HDF5_MARK, start) for start in (0, *(512 << k for k in range(22)))
    )


def read_arrays(content: bytes) -> Mapping[str, Any]:
    """The arrays by name. That of a .npy file has the name ""."""
    if _is_hdf5(content):
        return _Datasets(content)
    if content.startswith(b"PK"):
        return _Members(content)
    with _numpy_faults():
        return {"": _array(io.BytesIO(content), len(content), "the array")}


def require_few_values(name: str, shape: tuple[int, ...], dtype: Any) -> None:
    """An empty axis counts as one, since the others still make rows."""
    if len(shape) > MAX_NESTING:
        raise InputError(f"{name} has {len(shape)} axes, and may have at most {MAX_NESTING}")
    count = math.prod(max(1, length) for length in shape)
    if (values := count * _values_in(dtype)) > MAX_VALUES:
        raise InputError(
            f"{name} declares {values:,} values, in the shape {shape}, and an array may have at "
            f"most {MAX_VALUES:,}; save only the part that is needed"
        )
    if (size := count * dtype.itemsize) > MAX_FILE_BYTES:
        raise InputError(f"unpacked, an array may have at most {MAX_FILE_BYTES >> 30} GiB")
    require_memory(2 * size, name)


def _values_in(dtype: Any) -> int:
    fields = sum(_values_in(dtype.base[name]) for name in dtype.base.names or ())
    return max(1, fields) * max(1, int(math.prod(dtype.shape)))


@contextmanager
def _numpy_faults() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about old spellings in a header
            yield
    except InputError:
        raise
    except (*_BAD_HEADER, *_BAD_ARCHIVE) as error:
        cause = excerpt(error, 100)
        raise InputError(f"the NumPy file is damaged or cut short ({cause})") from None


def _array(file: IO[bytes], size: int, name: str) -> Any:
    from numpy.lib import format as npy

    first = npy.read_magic(file) == (1, 0)
    # A header may declare any length for itself.
    header = io.BytesIO(file.read(1 << 16))
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(header)
    if dtype.hasobject:
        raise InputError(
            "it holds pickled Python objects, which could run code; save numbers or strings"
        )
    if math.prod(shape) * max(1, dtype.itemsize) > size:
        raise InputError(f"the NumPy file is cut short: it cannot hold its shape {shape}")
    require_few_values(name, shape, dtype)
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


class _Lazy(Mapping[str, Any]):
    """Arrays of which each is unpacked only when it is asked for."""

    _names: Mapping[str, Any]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class _Members(_Lazy):
    def __init__(self, content: bytes) -> None:
        with _numpy_faults():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        members = self._archive.infolist()
        self._names = {m.filename[:-4]: m for m in members if m.filename.endswith(".npy")}
        if not self._names:
            raise InputError("this is a spreadsheet or a zip archive; save it as CSV or .npz")

    def __getitem__(self, name: str) -> Any:
        member = self._names[name]
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            require_memory(2 * member.file_size, excerpt(name))  # these unpack in one piece
        with _numpy_faults(), self._archive.open(member) as file:
            return _array(file, member.file_size, excerpt(name))


class _Datasets(_Lazy):
    def __init__(self, content: bytes) -> None:
        self._content = content
        with self._opened() as file:
            self._names = dict.fromkeys(dataset_names(file))

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        h5py = require("h5py", "hdf5")
        try:
            with h5py.File(io.BytesIO(self._content), "r") as file:
                yield file
        except InputError:
            raise
        except (OSError, RuntimeError, TypeError, ValueError, KeyError, OverflowError) as error:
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
            _require_affordable(excerpt(name), dataset)
            return np.asarray(dataset[()])


def _require_affordable(name: str, dataset: Any) -> None:
    """HDF5 fills in whatever was declared, and unpacks each chunk whole."""
    require_few_values(name, dataset.shape or (), dataset.dtype)
    if (dataset.size or 0) > _MOST_UNWRITTEN and not dataset.id.get_storage_size():
        raise InputError(f"{name} declares {dataset.size:,} values, but none was ever written")
    if dataset.chunks:
        require_few_values(f"a chunk of {name}", dataset.chunks, dataset.dtype)
        count = math.prod(-(-n // k) for n, k in zip(dataset.shape, dataset.chunks, strict=True))
        if count > MAX_CHUNKS:
            raise InputError(
                f"{name} has {count:,} chunks, and may have at most {MAX_CHUNKS:,}; save it with "
                "larger ones"
            )
        require_memory(count * _BYTES_PER_CHUNK, f"the {count:,} chunks of {name}")
