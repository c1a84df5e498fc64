"""Reads a column of numbers, however they are written, or says which one is in doubt."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .model import Reading, RecipeError

_SIGNS = str.maketrans(
    "\u2212\u2013\uff0d\uff0b\uff0e\uff0c\u2019",  # typographic and full-width forms
    "---+.,'",
)
_SHAPE = re.compile(
    r"(?P<before>[^\d.,]*(?:[^\W\d]\. ?)?[-+( ]*)(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)"
    r"(?P<exponent>[eE][-+]?\d{1,3})?(?P<after>\D*)"
)
# Words that name a currency. Others, such as k, % or CR, may change the value, and are refused.
_CURRENCIES = re.compile(
    r"AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|HUF|INR|JPY|KRW|MXN|NOK|NZD|PLN|RON|SEK|SGD|TRY|USD"
    r"|ZAR|kr\.?|Fr\.?|Rs\.?|R|zł|Kč|Ft|lei|円|元",
)
_LONGEST = 1000  # characters; the time that _SHAPE takes to fail grows with their square
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Spelling:
    """A number's value under each decimal mark that it allows."""

    origin: str
    text: str
    values: dict[str, Decimal]
    currency: str

    @property
    def mark(self) -> str | None:
        """The decimal mark that it proves, if any."""
        return next(iter(self.values)) if len(self.values) == 1 else None

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1

    @property
    def kind(self) -> tuple[object, ...]:
        """Numbers of one kind are the same evidence of a column's mark and currency."""
        return self.mark, self.currency, self.is_ambiguous, "," in self.text


def is_currency(unit: str) -> bool:
    symbol = re.sub("^[A-Z]{1,3}(?=.$)", "", unit)  # as in US$
    is_symbol = len(symbol) == 1 and unicodedata.category(symbol) == "Sc" and symbol != "¢"
    return is_symbol or bool(_CURRENCIES.fullmatch(unit))


def _value(digits: str, exponent: str, mark: str) -> Decimal | None:
    whole, _, fraction = digits.partition(mark)
    groups = r"(?!0)\d{1,3}(\D)\d{3}(\1\d{3})*|(?!0)\d\d?(,\d\d)+,\d{3}"  # the second is Indian
    is_grouped = not exponent and re.fullmatch(groups, whole)
    if not (is_grouped or re.fullmatch(r"\d*", whole)) or not re.fullmatch(r"\d*", fraction):
        return None
    value = Decimal(re.sub(r"\D", "", whole) + "." + fraction + exponent)
    return value if math.isfinite(value) else None


def spell(text: str, origin: str) -> Spelling | None:
    """Return None if the text is no number."""
    if len(text) > _LONGEST:
        return None
    cleaned = " ".join(text.translate(_SIGNS).split())
    if mixed := re.fullmatch(r"([0-9]*) ?([¼½¾])", cleaned):  # as chess scores are written
        score = Decimal(mixed[1] or 0) + Decimal(unicodedata.numeric(mixed[2]))
        return Spelling(origin, text, dict.fromkeys(_MARK_NAMES, score), "")
    # An accounting format shows zero as a dash beside the currency.
    if "-" in cleaned and is_currency(cleaned.replace("-", "", 1).strip()):
        cleaned = cleaned.replace("-", "0")
    shape = _SHAPE.fullmatch(cleaned)
    if not shape:
        return None
    around = shape["before"] + "#" + shape["after"]
    signs, unit = re.sub(r"[^-+()#]", "", around), re.sub(r"[-+()# ]", "", around)
    if signs not in ("#", "+#", "-#", "#-", "(#)") or (unit and not is_currency(unit)):
        return None
    values = {
        mark: value if signs in ("#", "+#") else value.copy_negate()
        for mark in _MARK_NAMES
        if (value := _value(shape["digits"], shape["exponent"] or "", mark)) is not None
    }
    return Spelling(origin, text, values, unit) if values else None


def proven_marks(spellings: Iterable[Spelling]) -> dict[str, Spelling]:
    """Return each decimal mark that some number proves, with the first such number."""
    return {s.mark: s for s in reversed(list(spellings)) if s.mark}


def decimal_mark(
    column: str, spellings: Sequence[Spelling], hint: str | None, guess: bool, reading: Reading
) -> str | None:
    """Return the one mark to read a column with, or None if it makes no difference.

    hint: the mark that the file's other columns prove.
    guess: whether 1.234 may be taken for a decimal, with a note, when nothing proves it.
    """
    priced = {s.currency: s for s in reversed(spellings) if s.currency}
    proofs = proven_marks(spellings)
    for kinds, what in ((priced, "currency"), (proofs, "decimal mark")):
        if len(kinds) > 1:
            first, second = sorted(kinds.values(), key=spellings.index)[:2]
            raise RecipeError(
                f"{second.origin}: {column} {second.text!r} has another {what} than "
                f"{first.text!r} in {first.origin}. Write them alike"
            )
    mark = next(iter(proofs), None)
    if doubtful := next((s for s in spellings if s.is_ambiguous), None):
        if mark and reading.decimal not in (None, mark):
            raise RecipeError(
                f"{proofs[mark].origin}: {column} {proofs[mark].text!r} has a decimal "
                f"{_MARK_NAMES[mark]}, which contradicts the option given"
            )
        mark = (
            mark or reading.decimal or hint or _settle(column, spellings, doubtful, guess, reading)
        )
    return mark


def _settle(
    column: str, spellings: Sequence[Spelling], doubtful: Spelling, guess: bool, reading: Reading
) -> str:
    point, comma = (f"{doubtful.values[mark].normalize():f}" for mark in ".,")
    if guess and not any("," in s.text or s.currency for s in spellings):
        reading.doubt(
            f"{doubtful.origin}: {column} {doubtful.text!r} is read with a decimal point. "
            f"If it means {comma}, give {reading.option('decimal', 'comma')}."
        )
        return "."
    raise RecipeError(
        f"{doubtful.origin}: {column} {doubtful.text!r} is ambiguous. Give "
        f"{reading.option('decimal', 'point')} if it means {point}, or "
        f"{reading.option('decimal', 'comma')} if it means {comma}"
    )
