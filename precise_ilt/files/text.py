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
from itertools import chain
from pathlib import Path
from typing import IO

from precise_ilt.errors import InputError
from precise_ilt.files import lines
from precise_ilt.files.json_text import require_few_items
from precise_ilt.files.memory import require_memory

MAX_FILE_BYTES = 2 << 30
MAX_UNPACKED_BYTES = 512 << 20
HDF5_MARK = b"\x89HDF\r\n\x1a\n"
_COMPRESSED = {"gzip": (rb"\x1f\x8b", "gzip"), "bzip2": (rb"BZh\d(1AY&SY|\x17rE8P)", "bz2")}
_CHUNK = 1 << 22
_BINARY = b"\x93NUMPY", b"PK\x03\x04", b"\x1f\x8b", b"BZh"
_NO_TEXT = "this is not a text file; save it as CSV or plain text"
_NO_ROOM = "what it holds does not fit in memory; split the file, or allow more memory"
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
    except (InputError, MemoryError) as error:
        if not isinstance(path, str | os.PathLike):
            raise
        cause = error if isinstance(error, InputError) else _NO_ROOM
        raise InputError(f"{'standard input' if path == '-' else path}: {cause}") from None


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The whole of a file, or of standard input for "-", unpacked if it is compressed."""
    too_large = f"a file may have at most {MAX_FILE_BYTES >> 30} GiB; split it"
    try:
        size = 0 if path == "-" else Path(path).stat().st_size
        if size > MAX_FILE_BYTES:
            raise InputError(too_large)
        require_memory(size, "the file")
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            content = file.read() if size else _streamed(file, MAX_FILE_BYTES, too_large)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    for name, (mark, opener) in _COMPRESSED.items():
        if re.match(mark, content):
            return _unpacked(content, name, opener)
    return content


def _unpacked(packed: bytes, name: str, opener: str) -> bytes:
    too_large = f"{name} may unpack to at most {MAX_UNPACKED_BYTES >> 20} MiB; split it"
    try:
        with importlib.import_module(opener).open(io.BytesIO(packed)) as file:
            return _streamed(file, MAX_UNPACKED_BYTES, too_large)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the {name} file is damaged or cut short ({error})") from None


def _streamed(file: IO[bytes], most: int, too_large: str) -> bytes:
    """Content of an unknown size, which is given up as soon as it is past a limit."""
    content = io.BytesIO()
    for chunk in _measured(iter(lambda: file.read(_CHUNK), b"")):
        if content.tell() + len(chunk) > most:
            raise InputError(too_large)
        content.write(chunk)
    return content.getvalue()


def _measured(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The same chunks, unless they are text with too many lines, or too long a one."""
    first = next(chunks, b"")
    if first.startswith(_BINARY) or HDF5_MARK in first:
        yield from chain([first], chunks)
        return
    is_json = b'"' in first and re.match(rb"[\s\[\0\xef\xbb\xbf\xfe\xff]*+\{", first)
    count = commas = unended = 0
    for chunk in chain([first], chunks):
        if bytes(8) in chunk:
            raise InputError(_NO_TEXT)
        lines.require_few_lines(count := count + (chunk.count(b"\n") or chunk.count(b"\r")))
        end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        unended = len(chunk) - end if end >= 0 else unended + len(chunk)
        if is_json:  # which may well be one line
            require_few_items(commas := commas + chunk.count(b","))
        elif unended > 4 * lines.MAX_LINE_LENGTH:  # UTF-32 has four bytes to a character
            raise lines.long_line(count + 1)
        yield chunk


def decode(content: bytes) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or a one-byte code page, with its line ends made LF."""
    require_memory(len(content), "its text")
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        if error.encoding != "utf-8":
            raise InputError(f"the {error.encoding} text is damaged or cut short") from None
        # Numbers are ASCII in every code page, so a wrong guess can only spoil titles and comments.
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(_NO_TEXT)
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
