"""A table as NumPy's .npz or as HDF5. Both hold the same arrays."""

import io
import zipfile
from typing import Any

from precise_ilt.catalogue.quantity import find
from precise_ilt.extras import require
from precise_ilt.tables.formats.binary import BinaryTable

FORMAT = "precise-ilt-arrays"
VERSION = 1
EXACT_SUFFIX = "_text"
METADATA = "format", "version", "quantity", "definition", "digits", "sha256", "binary", "losses"


def _arrays(table: BinaryTable) -> dict[str, Any]:
    import numpy as np

    heading, width = table.heading, table.format.width
    facts = FORMAT, VERSION, heading.quantity, find(heading.quantity).definition, heading.digits
    more = table.sha256, table.format.name, "; ".join(table.losses())
    arrays = {key: np.array(x) for key, x in zip(METADATA, (*facts, *more), strict=True)}
    for label, numbers in table.numbers.items():
        if width == 128:  # NumPy has no such type
            halves = [divmod(int(x.bits), 1 << 64) for x in numbers]
            arrays[f"{label}_bits"] = np.array(halves, dtype="<u8")
        else:
            bits = np.array([int(x.bits) for x in numbers], dtype=f"<u{width // 8}")
            arrays[label] = bits.view(f"<f{width // 8}")
    for label, texts in table.texts.items():
        arrays[label if label in table.words() else label + EXACT_SUFFIX] = np.array(texts)
    return arrays


def as_npz(table: BinaryTable) -> bytes:
    """`numpy.savez` would put the time of day into the archive."""
    from numpy.lib.format import write_array

    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, array in _arrays(table).items():
            member = zipfile.ZipInfo(f"{name}.npy")
            member.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(member, "w", force_zip64=True) as file:
                write_array(file, array, allow_pickle=False)
    return content.getvalue()


def as_hdf5(table: BinaryTable) -> bytes:
    content = io.BytesIO()
    with require("h5py", "hdf5").File(content, "w") as file:
        for name, array in _arrays(table).items():
            data = array.astype("S") if array.dtype.kind == "U" else array
            file.create_dataset(name, data=data, track_times=False)
    return content.getvalue()
