"""The one place where users' files are opened and decoded."""

import codecs
import importlib
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from precise_ilt.errors import InputError

MAX_FILE_BYTES = 2 << 30
MAX_UNPACKED_BYTES = 512 << 20
_COMPRESSED = {"gzip": (rb"\x1f\x8b", "gzip"), "bzip2": (rb"BZh\d(1AY&SY|\x17rE8P)", "bz2")}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put the file's name before any InputError raised inside, if the source is a file."""
    try:
        yield
    except InputError as error:
        if not isinstance(path, str | os.PathLike):
            raise
        raise InputError(f"{'standard input' if path == '-' else path}: {error}") from None


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The whole of a file, or of standard input for "-", unpacked if it is compressed."""
    too_large = InputError(f"a file may have at most {MAX_FILE_BYTES >> 30} GiB; split it")
    try:
        if path != "-" and Path(path).stat().st_size > MAX_FILE_BYTES:
            raise too_large
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            content = bytearray()
            while chunk := file.read(1 << 24):
                content += chunk
                if len(content) > MAX_FILE_BYTES:
                    raise too_large
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    for name, (mark, opener) in _COMPRESSED.items():
        if re.match(mark, content):
            return _unpacked(content, name, opener)
    return bytes(content)


def _unpacked(packed: bytearray, name: str, opener: str) -> bytes:
    try:
        with importlib.import_module(opener).open(io.BytesIO(packed)) as file:
            size = 0
            while chunk := file.read(1 << 24):  # measured before anything is kept
                if (size := size + len(chunk)) > MAX_UNPACKED_BYTES:
                    raise InputError(
                        f"{name} may unpack to at most {MAX_UNPACKED_BYTES >> 20} MiB; split it"
                    )
            file.seek(0)
            return bytes(file.read())
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the {name} file is damaged or cut short ({error})") from None


def decode(content: bytes) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or a one-byte code page, with its line ends made LF."""
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        if error.encoding != "utf-8":
            raise InputError(f"the {error.encoding} text is damaged or cut short") from None
        # Numbers are ASCII in every code page, so a wrong guess can only spoil titles and comments.
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("this is not a text file; save it as CSV or plain text")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:200]
    if head[1::2].count(0) > len(head) / 3 and 0 not in head[0::2]:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) / 3 and 0 not in head[1::2]:
        return "utf-16-be"
    return "utf-8"


def read_text(path: str | os.PathLike[str]) -> str:
    return decode(read_bytes(path))
