"""NumPy's .npy and .npz files, read without unpickling and within a size limit."""

import io
import math
import zipfile
import zlib
from typing import IO, Any

from precise_ilt.errors import InputError
from precise_ilt.files.text import MAX_FILE_BYTES


def holds_arrays(content: bytes) -> bool:
    return content.startswith((b"\x93NUMPY", b"PK\x03\x04"))


def read_arrays(content: bytes) -> dict[str, Any]:
    """The arrays by name. That of a .npy file has the name ""."""
    try:
        if not content.startswith(b"PK"):
            return {"": _array(io.BytesIO(content), len(content))}
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if m.filename.endswith(".npy")]
            if not members:
                raise InputError("this is a spreadsheet or a zip archive; save it as CSV or .npz")
            if sum(member.file_size for member in members) > MAX_FILE_BYTES:
                raise InputError(f"unpacked, a file may have at most {MAX_FILE_BYTES >> 30} GiB")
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
