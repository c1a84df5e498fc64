"""Decodes a text file. A mark or valid UTF-8 is proof; anything else is reported or refused."""

import codecs
import itertools
import re
import unicodedata

from .model import Reading, RecipeError

# The UTF-32 mark begins with the UTF-16 one.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_WORD = re.compile(r"[A-Za-z\x80-\x9f\xa1-\U0010ffff]+")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
# Besides letters, what Western text has inside a word, and at its edge.
_JOINERS = "\N{RIGHT SINGLE QUOTATION MARK}\N{ACUTE ACCENT}\N{EN DASH}—·\N{SOFT HYPHEN}"
_EDGES = "«»“”„\N{LEFT SINGLE QUOTATION MARK}¡¿€£¥¢°ºª©®™…§•µ²½\N{MULTIPLICATION SIGN}" + _JOINERS
_SUGGESTED = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp850"]
_SUGGESTED += ["mac_roman", "cp932", "gbk", "big5", "cp949"]


def decode(data: bytes, name: str, reading: Reading) -> str:
    evident = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    evident = evident or _unmarked_utf16(data)
    if evident:
        return _decode_as(evident, data, name)
    escaped = data.decode("utf-8", "surrogateescape")
    stray = _ESCAPED_BYTE.search(escaped)
    if not stray and not (reading.encoding and data.isascii()):
        return escaped
    if reading.encoding:
        return _decode_as(reading.encoding, data, name)
    assert stray
    where = f"{name} line {_line_at(escaped, stray.start())}"
    words = [word[0] for word in _foreign_words(escaped)]
    if sum(not _ESCAPED_BYTE.search(word) for word in words) * 3 > len(words) and _is_mixed(words):
        raise RecipeError(
            f"{where}: the byte 0x{ord(stray[0]) & 0xFF:X} is not UTF-8, though the rest of the "
            f"file is. Retype that letter, or give {reading.option('encoding', 'NAME')}"
        )
    return _decode_western(data, name, where, reading)


def _foreign_words(text: str) -> list[re.Match[str]]:
    """The first words that are not ASCII, which are evidence enough."""
    words = (word for word in _WORD.finditer(text) if not word[0].isascii())
    return list(itertools.islice(words, 100_000))


def _is_mixed(words: list[str]) -> bool:
    """Double-byte code pages spell some valid UTF-8 by chance, but seldom amid ASCII letters."""
    return any(re.search("[A-Za-z]", word) for word in words)


def _unmarked_utf16(data: bytes) -> str | None:
    """Headers and digits are ASCII, so every other byte of them is zero."""
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 4 > len(start) and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _line_at(text: str, position: int) -> int:
    return len(re.findall(r"\r\n?|\n", text[:position])) + 1


def _decode_as(encoding: str, data: bytes, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding, "replace")
        raise RecipeError(
            f"{name} line {_line_at(before, len(before))}: the byte "
            f"0x{error.object[error.start]:02X} is not valid in the encoding {error.encoding}"
        ) from None
    except (LookupError, ValueError):
        raise RecipeError(f"unknown encoding {encoding!r}; try one like cp1252") from None


def _decode_western(data: bytes, name: str, where: str, reading: Reading) -> str:
    """Any bytes are some Windows-1252, so accept it only if the words look Western, and say so."""
    text = data.decode("cp1252", "replace")
    words = _foreign_words(text)
    for word in words:
        if not _looks_western(word[0]):
            raise RecipeError(
                f"{name} line {_line_at(text, word.start())}: unknown encoding. It is not UTF-8, "
                f"and in Windows-1252 it has {word[0][:30]!r}. Save it as CSV UTF-8, or give "
                + reading.option("encoding", "NAME")
                + _suggestions(data)
            )
    examples = ", ".join(list(dict.fromkeys(repr(word[0]) for word in words))[:3])
    reading.doubt(
        f"{where} is not UTF-8, so the file is read as Windows-1252: {examples}. "
        f"If that is wrong, give {reading.option('encoding', 'NAME')}."
    )
    return text


def _looks_western(word: str) -> bool:
    for part in re.split(f"[{_JOINERS}]", word.strip(_EDGES)):
        if part.isascii():
            continue
        is_letters = all(unicodedata.category(letter) in ("Ll", "Lu") for letter in part)
        is_foreign = re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{2,}$", part)
        has_odd_capital = any(
            a.islower() and b.isupper() and not b.isascii() for a, b in itertools.pairwise(part)
        )
        if not is_letters or is_foreign or has_odd_capital:
            return False
    return True


def _suggestions(data: bytes) -> str:
    """On a short file a detector's first guess is often wrong, so the user chooses."""
    from charset_normalizer import from_bytes

    guesses = [guess.encoding for guess in from_bytes(data, cp_isolation=_SUGGESTED)]
    return f"; it may be {' or '.join(guesses[:4])}" if guesses else ""
