"""Reads an .xlsx workbook, keeping only the cells that hold something.

It takes the cells from the XML itself, in one pass. openpyxl's loader makes an object for every
cell up to the last formatted one, and its streaming mode gives no merged cells. python-calamine
gives an error or an uncalculated formula as if it were a blank or a number.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, islice
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from . import headers
from .model import Reading, RecipeError, Row, Sheet, Source, Table, Unreadable

_UNCALCULATED = Unreadable("=")


@dataclass
class _Page:
    """One sheet. Rows count from 1, and columns from 0."""

    origin: str
    cells: dict[int, dict[int, Any]] = field(default_factory=dict)
    zero_columns: set[int] = field(default_factory=set)  # every formula in them gives 0

    def rows(self) -> Iterator[Row]:
        """One empty row stands for a run of them."""
        for number in sorted(self.cells):
            if number > 1 and number - 1 not in self.cells:
                yield Row(f"{self.origin} row {number - 1}", [])
            cells = self.cells[number]
            yield Row(f"{self.origin} row {number}", [*map(cells.get, range(max(cells) + 1))])


def source(data: bytes, name: str, reading: Reading) -> Source:
    try:
        pages = _Book(data).pages(name, reading)
    except (RecipeError, MemoryError):
        raise
    except Exception as error:  # a damaged file fails in zipfile, in XML or in a value
        raise RecipeError(
            f"{name} is not a readable .xlsx workbook ({error}). Save it as .xlsx or as CSV"
        ) from error

    def only(titles: list[str], what: str) -> None:
        if len(titles) > 1:
            raise RecipeError(
                f"{name}: the sheets {titles} could each be {what}. "
                f"Choose with {reading.option('sheet', 'NAME')}"
            )

    def below_header(table: Table) -> Sheet:
        found = {}
        for title, page in pages.items():
            rows = page.rows()
            top = list(islice(rows, headers.ROWS_SEARCHED)) or [Row(f"{page.origin} row 1", [])]
            header, *rest = top[headers.best_row(top, table, reading) :]
            found[title] = header, chain(rest, rows)
        only([t for t in found if headers.is_header(found[t][0], table, reading)], table.name)
        title = max(found, key=lambda title: headers.fitness(found[title][0], table, reading))
        places = headers.places(found[title][0], table, reading)
        for column in (c for c, place in places.items() if place in pages[title].zero_columns):
            reading.doubt(
                f"{pages[title].origin}: every formula for {column} gives 0. If they were never "
                "calculated, open the workbook, recalculate it and save it."
            )
        return Sheet(*found[title], places, favours_point=False)

    def whole() -> Sheet:
        only([title for title, page in pages.items() if page.cells], "the table")
        page = max(pages.values(), key=lambda page: len(page.cells))
        return Sheet(Row(page.origin, []), page.rows(), {}, favours_point=False)

    return Source(below_header, whole)


def _tag(element: Element) -> str:
    """Without the namespace, which differs between strict and transitional workbooks."""
    return element.tag.rpartition("}")[2]


def _unescaped(text: str) -> str:
    """A control character is stored as _x000D_."""
    return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text)


def _text(element: Element) -> str:
    """Join the runs of a string, leaving out any guide to its pronunciation."""
    runs = [*element.findall("{*}t"), *element.findall("{*}r/{*}t")]
    return _unescaped("".join(run.text or "" for run in runs))


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters[:3].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]), column - 1


class _Book:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        if "mimetype" in self._zip.namelist():
            raise ValueError("it is an OpenDocument file")
        main = next(path for kind, path in self._links("").values() if kind == "officeDocument")
        self._parts = self._links(main)
        self._root = ElementTree.fromstring(self._zip.read(main))
        paths = dict(self._parts.values())
        self._strings = [_text(item) for item in self._elements(paths.get("sharedStrings"), "si")]
        self._formats = self._number_formats(paths["styles"]) if "styles" in paths else []
        self._starts_in_1904 = self._is_set("workbookPr", "date1904")
        # A program that cannot calculate stores 0, and asks the spreadsheet to do it on opening.
        self._awaits_calculation = self._is_set("calcPr", "fullCalcOnLoad")

    def _is_set(self, tag: str, attribute: str) -> bool:
        return any(e.get(attribute) in ("1", "true") for e in self._root.findall("{*}" + tag))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the path of each part that this one refers to, by its id."""
        folder, name = posixpath.split(part)
        links = ElementTree.fromstring(self._zip.read(posixpath.join(folder, f"_rels/{name}.rels")))
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in links
        }

    def _elements(self, path: str | None, *tags: str) -> Iterator[Element]:
        if path:
            with self._zip.open(path) as part:
                for _, element in ElementTree.iterparse(part):
                    if _tag(element) in tags:
                        yield element
                        element.clear()

    def _number_formats(self, path: str) -> list[str]:
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        styles = ElementTree.fromstring(self._zip.read(path))
        codes = dict(BUILTIN_FORMATS)
        for own in styles.findall("{*}numFmts/{*}numFmt"):
            codes[int(own.attrib["numFmtId"])] = own.get("formatCode", "")
        used = styles.findall("{*}cellXfs/{*}xf")
        return [codes.get(int(style.get("numFmtId", 0)), "General") for style in used]

    def pages(self, name: str, reading: Reading) -> dict[str, _Page]:
        """Return the sheets that the user named, or else the visible ones."""
        paths, visible = {}, []
        for sheet in self._root.findall("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            kind, path = self._parts[link]
            if kind == "worksheet":
                paths[sheet.attrib["name"]] = path
                visible += [sheet.attrib["name"]] * (sheet.get("state", "visible") == "visible")
        wanted = {headers.key(title) for title in reading.sheets}
        named = [title for title in paths if headers.key(title) in wanted]
        if wanted and not named and len(visible) > 1:
            raise RecipeError(f"{name} has no sheet {reading.sheets[0]!r}; it has {visible}")
        if not named and not visible:
            raise RecipeError(f"{name} has no visible sheet of cells")
        return {
            title: self._page(paths[title], name + f" sheet {title!r}" * (len(visible) != 1))
            for title in named or visible
        }

    def _page(self, path: str, origin: str) -> _Page:
        page, number = _Page(origin), 0
        formulas = defaultdict(list)  # their rows, by column
        for element in self._elements(path, "row", "mergeCell"):
            if _tag(element) == "mergeCell":
                _spread(page, element.attrib["ref"])
                continue
            number, column = int(element.get("r", number + 1)), -1
            for cell in (child for child in element if _tag(child) == "c"):
                column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                parts = {_tag(part): part for part in cell}
                if (value := self._value(cell, parts)) is not None:
                    page.cells.setdefault(number, {})[column] = value
                    if "f" in parts:
                        formulas[column].append(number)
        for column, numbers in formulas.items():
            values = {page.cells[number][column] for number in numbers}
            if self._awaits_calculation and values <= {0, "0", ""}:
                for number in numbers:
                    page.cells[number][column] = _UNCALCULATED
            elif values == {0}:
                page.zero_columns.add(column)
        return page

    def _value(self, cell: Element, parts: dict[str, Element]) -> Any:
        kind, text = cell.get("t", "n"), parts["v"].text if "v" in parts else None
        if kind == "inlineStr" and "is" in parts:
            return _text(parts["is"])
        if kind == "str" and "v" in parts:
            return _unescaped(text or "")
        if not text:
            return _UNCALCULATED if "f" in parts else None
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "e":
            return Unreadable(text)
        if kind == "d":
            return text.replace("T", " ").removesuffix("Z").removesuffix(" 00:00:00")
        style = int(cell.get("s", 0))
        return self._number(text, self._formats[style] if style < len(self._formats) else "General")

    def _number(self, text: str, shown_as: str) -> Any:
        # A spreadsheet shows 15 digits; any more are noise from its arithmetic.
        value = Decimal(text if text.lstrip("-").isdecimal() else f"{float(text):.15g}")
        if shown_as == "General" or not value:
            return value
        from openpyxl.styles.numbers import is_date_format, is_timedelta_format
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        if re.fullmatch("00+", shown_as) and value == int(value):
            return f"{int(value):0{len(shown_as)}}"  # an id with its leading zeros
        if not is_date_format(shown_as):
            return value
        epoch = MAC_EPOCH if self._starts_in_1904 else WINDOWS_EPOCH
        try:
            return from_excel(float(text), epoch, is_timedelta_format(shown_as))
        except (OverflowError, ValueError):
            return Unreadable("#VALUE!")


def _spread(page: _Page, merged: str) -> None:
    """A cell merged over several rows belongs to them all, but is stored in the first."""
    first, _, last = merged.partition(":")
    (top, column), (bottom, _column) = _place(first), _place(last or first)
    if column in page.cells.get(top, {}):
        for number in range(top + 1, min(bottom, next(reversed(page.cells))) + 1):
            if number in page.cells:
                page.cells[number][column] = page.cells[top][column]
