"""What a recipe asks for, what a file offers, and the options that settle an ambiguity."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class RecipeError(ValueError):
    """A recipe could not run. The message says what to correct."""


class MissingColumn(RecipeError):
    """No header has the columns. The file may have another shape."""


@dataclass(frozen=True)
class Column:
    name: str
    type: str  # TEXT, JSON, NUMERIC, MONEY, INTEGER or BOOLEAN
    may_be_blank: bool = False
    may_be_absent: bool = False
    ignores_case: bool = False
    meaning: str = ""
    is_key: bool = False  # names its row
    aliases: Sequence[str] = ()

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
    example: Sequence[Sequence[Any]] = ()  # rows to show, where there is no sample

    @property
    def is_optional(self) -> bool:
        return not self.sample


class Unreadable(str):
    """A workbook's cell that has no value: an error such as #N/A, or else a formula."""

    @property
    def why(self) -> str:
        if self.startswith("#"):
            return f"the error {self}"
        return "a formula that was never calculated; open the workbook, recalculate it and save it"


class Row(NamedTuple):
    origin: str  # such as "invoices.csv line 7"
    cells: Sequence[Any]


@dataclass(frozen=True)
class Sheet:
    """A header, the rows below it, and the place in them of each column that a recipe wants."""

    header: Row
    rows: Iterable[Row]  # can be read only once, so that a large file is never held as rows
    places: Mapping[str, int]
    favours_point: bool = True  # False where a point may well separate thousands
    check: Callable[[Row], None] = lambda _row: None  # refuses a row of data that is malformed
    is_file: bool = True  # and so may hold more than data


class Source(NamedTuple):
    """Two ways to read an input."""

    below_header: Callable[[Table], Sheet]  # raises MissingColumn
    whole: Callable[[], Sheet]  # every row, with no header sought


@dataclass
class Reading:
    """The user's options for one run, and the notes that the run has for the user."""

    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    encoding: str | None = None
    decimal: str | None = None
    sheets: Sequence[str] = ()
    shape: str | None = None
    keep: Sequence[str] = ()  # words such as NA that are names
    skip_missing: bool = False
    from_command: bool = False
    announce: Callable[[str], object] = lambda _warning: None  # tells the user without delay
    notes: list[str] = field(default_factory=list)
    first_spellings: dict[tuple[str, bool], str] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    used_names: set[tuple[str, str]] = field(default_factory=set)  # of `columns`, those met
    marks: set[str] = field(default_factory=set)  # the decimal marks that the inputs were read with
    keys_as_given: dict[str, Any] = field(default_factory=dict)
    namesakes: dict[str, str] = field(default_factory=dict)  # advice for each repeated key

    def doubt(self, note: str) -> None:
        """Note a guess that may make the result wrong. In Python it is also a warning."""
        self.notes.append(note)
        self.doubts.append(note)

    def option(self, name: str, value: str | None = None) -> str:
        """Spell an option as this user would type it."""
        if value is None:
            return f"--{name}" if self.from_command else f"{name.replace('-', '_')}=True"
        if self.from_command:
            value = f'"{value}"' if " " in value else value
            return f"--{name} {value}"
        if name == "column":
            ours, _, theirs = value.partition("=")
            return f"columns={ {ours: theirs}!r}"
        return f"{name}={value!r}"
