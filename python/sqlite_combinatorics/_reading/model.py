"""What a recipe asks for, what a file offers, and the options that settle an ambiguity."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class RecipeError(ValueError):
    """A recipe could not run. The message says what to correct."""


@dataclass(frozen=True)
class Column:
    name: str
    type: str  # TEXT, JSON, NUMERIC, MONEY, INTEGER or BOOLEAN
    may_be_blank: bool = False
    may_be_absent: bool = False
    ignores_case: bool = False
    meaning: str = ""

    @property
    def is_number(self) -> bool:
        return self.type not in ("TEXT", "JSON")


@dataclass(frozen=True)
class Table:
    """An input of a recipe, or its settings."""

    name: str
    columns: Sequence[Column]
    meaning: str
    sample: Sequence[Sequence[Any]]
    wants_origin: bool = False  # has a last column, file_line, for its own messages

    @property
    def is_optional(self) -> bool:
        return not self.sample


class Row(NamedTuple):
    origin: str  # such as "invoices.csv line 7"
    cells: Sequence[Any]


@dataclass(frozen=True)
class Sheet:
    """A header, the rows below it, and the place in them of each column that a recipe wants."""

    header: Row
    rows: Sequence[Row]
    places: Mapping[str, int]
    favours_point: bool = True  # False where a point may well separate thousands


@dataclass
class Reading:
    """The user's options for one run, and the notes that the run has for the user."""

    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    encoding: str | None = None
    decimal: str | None = None
    sheets: Sequence[str] = ()
    from_command: bool = False
    notes: list[str] = field(default_factory=list)
    first_spellings: dict[tuple[str, bool], str] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    def doubt(self, note: str) -> None:
        """Note a guess that may make the result wrong. In Python it is also a warning."""
        self.notes.append(note)
        self.doubts.append(note)

    def option(self, name: str, value: str) -> str:
        """Spell an option as this user would type it."""
        if self.from_command:
            return f"--{name} {value}"
        if name == "column":
            ours, _, theirs = value.partition("=")
            return f"columns={ {ours: theirs}!r}"
        return f"{name}={value!r}"
