"""Bytes to text: the one place that deals with encodings, line ends and invisible characters."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\xad]")
_ODD_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff]{4}")


def decode(data: bytes) -> str:
    text = data.decode(_encoding(data), errors="replace")
    if not text.isascii():
        text = _ODD_SPACES.sub(" ", _INVISIBLE.sub("", text))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\x1a", "").rstrip("\0")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.6:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Western text has an accent here and there; Cyrillic is high bytes from end to end of a word.
        return "cp1251" if _CYRILLIC_WORD.search(data) else "cp1252"
    return "utf-8"


def one_line(text: str, longest: int = 100) -> str:
    """A name or label that is safe to print anywhere."""
    return " ".join("".join(c if c.isprintable() else " " for c in text[: longest * 4]).split())[:longest]
