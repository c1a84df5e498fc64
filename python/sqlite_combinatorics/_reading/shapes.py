"""Reads the other shapes in which people keep a recipe's input, and gives the recipe's own rows.

A shape is taken unasked only where the recipe's columns are missing and the header leaves no
doubt. A note then says how the file was read.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, islice
from typing import Any, NamedTuple

from . import columns, headers, rows
from .cells import as_text, at, clean, is_missing, is_number
from .model import Column, MissingColumn, Reading, RecipeError, Row, Sheet, Source, Table

_MOST_TOWNS = 1000  # which have half a million roads
_EARTH_RADIUS_KM = 6371.0088  # the mean radius
_NOT_ALLOWED = {"x", "inf", "∞"}


def _named(*columns: Column) -> Table:
    return Table("the table", columns, "", [()])


_TOWN = Column("town", "TEXT", aliases=["city", "name", "place", "stop", "id", headers.ROW_NAMES])
_PLANE = _named(_TOWN, Column("x", "NUMERIC"), Column("y", "NUMERIC"))
_GLOBE = _named(
    _TOWN,
    Column("latitude", "NUMERIC", aliases=["lat"]),
    Column("longitude", "NUMERIC", aliases=["lon", "lng", "long"]),
)
_BEFORE = Column("before", "NUMERIC", may_be_blank=True, aliases=["pre", "pretest", "baseline"])
_AFTER = Column("after", "NUMERIC", may_be_blank=True, aliases=["post", "posttest", "followup"])
_WIDE_PAIRS = _named(_BEFORE, _AFTER)
_LONG_PAIRS = _named(
    Column("pair", "TEXT", aliases=["id", "subject", "patient", "participant"]),
    Column("sample", "TEXT", ignores_case=True, aliases=["group", "condition", "time"]),
    Column("measurement", "NUMERIC", may_be_blank=True, aliases=["value"]),
)


def _as_sheet(table: Table, like: Sheet, made: Iterable[Row]) -> Sheet:
    names = [column.name for column in table.columns]
    places = {name: i for i, name in enumerate(names)}
    return Sheet(Row(like.header.origin, names), made, places, like.favours_point, is_file=False)


def _read(source: Source, layout: Table, reading: Reading) -> tuple[Sheet, list[tuple[Any, ...]]]:
    """Return rows of values, each with its origin last."""
    sheet, layout = source.below_header(layout), replace(layout, wants_origin=True)
    return sheet, columns.typed_rows(rows.data(sheet, layout, reading), sheet, layout, reading)[0]


def _heading(sheet: Sheet, column: str) -> str:
    return str(clean(sheet.header.cells[sheet.places[column]]))


def _grid(source: Source) -> Sheet:
    """Return the table below any title, without empty columns at its left."""
    sheet = source.whole()
    grid = [Row(origin, [*map(clean, cells)]) for origin, cells in sheet.rows]
    filled = [[i for i, cell in enumerate(row.cells) if cell is not None] for row in grid]
    widest = max(map(len, filled), default=0)
    if not widest:
        raise MissingColumn(f"{sheet.header.origin} is empty")
    top = next(i for i, used in enumerate(filled) if len(used) >= max(widest - 1, min(widest, 2)))
    left = min(used[0] for used in filled[top:] if used)
    header, *body = [Row(origin, cells[left:]) for origin, cells in grid[top:]]
    last = max(used[-1] for used in filled if used) - left
    if at(header, 0) is not None and at(header, last) is None and at(header, last - 1) is not None:
        header = Row(header.origin, [None, *header.cells])  # R leaves out the corner
        if _holds_words(body, last):  # or else the names are on the right
            body = [Row(row.origin, [at(row, last), *row.cells[:last]]) for row in body]
    return replace(sheet, header=header, rows=body)


def _holds_words(body: Iterable[Row], place: int) -> bool:
    cells = [cell for row in body if not _is_barred(cell := at(row, place))]
    is_word = (type(cell) is str and not any(map(str.isnumeric, cell)) for cell in cells)
    return len(cells) > 1 and all(is_word)


def _without_remarks(names: dict[int, str], grid: Sheet, reading: Reading) -> dict[int, str]:
    remarks = {i: name for i, name in names.items() if _holds_words(grid.rows, i)}
    for name in remarks.values():
        reading.doubt(f"{grid.header.origin}: the column {name!r} has no number, and is left out.")
    return {i: name for i, name in names.items() if i not in remarks}


def _matrix(source: Source, table: Table, reading: Reading) -> Sheet:
    """Names down the side and along the top, or numbers alone. A blank is a pair not allowed."""
    grid = _grid(source)
    header, body = grid.header, list(grid.rows)
    side, top, value = table.columns
    if all(map(is_number, header.cells)) and reading.shape:
        body = [row for row in [header, *body] if any(cell is not None for cell in row.cells)]
        body = [Row(origin, [i, *cells]) for i, (origin, cells) in enumerate(body, 1)]
        header = Row(header.origin, [None, *range(1, len(header.cells) + 1)])
    names = {i: as_text(cell) for i, cell in enumerate(header.cells) if i and cell is not None}
    names = {i: name for i, name in names.items() if headers.key(name) not in rows.TOTALS}
    is_round_trip, trial = side.name == "origin", Reading()
    names = _without_remarks(names, grid, trial)
    if is_round_trip:  # the top is spelled as the side is
        towns = {as_text(at(row, 0)): None for row in body}
        by_case = {town.casefold(): town for town in towns}
        names = {i: n if n in towns else by_case.get(n.casefold(), n) for i, n in names.items()}
    layout = _named(side, *(Column(str(i), "NUMERIC") for i in names))
    grid = replace(
        grid, header=header, rows=body, places={side.name: 0} | {str(i): i for i in names}
    )
    body = list(rows.data(grid, layout, trial))
    if not reading.shape and not _is_evident_matrix(header, names, body, table, is_round_trip):
        raise MissingColumn
    for note in trial.doubts:
        reading.doubt(note)
    reading.notes.append(
        f"{header.origin} is read as the top of a matrix, with a row for each {side.name} and a "
        f"column for each {top.name}. A blank is a pair that is not allowed."
    )
    made = []
    for row in body:
        if any(at(row, i) is not None for i in range(len(header.cells), len(row.cells))):
            raise RecipeError(f"{row.origin}: a {value.name} has no {top.name} above it")
        for i, name in names.items():
            cell, label = at(row, i), at(row, 0)
            is_diagonal = is_round_trip and as_text(label) == name
            if not (is_diagonal or _is_barred(cell)):
                made.append(Row(row.origin, [label, name, cell]))
    met = {as_text(name) for row in made for name in row.cells[:2]}
    for name in dict.fromkeys(
        [*names.values(), *(as_text(at(row, 0)) for row in body if at(row, 0))]
    ):
        if name not in met:
            reading.doubt(f"{name!r} has no {value.name} in the matrix, and is left out.")
    if is_round_trip and (zero := next((r for r in made if as_text(r.cells[2]) == "0"), None)):
        reading.doubt(f"{zero.origin}: 0 is read as a road. If there is none, leave it blank.")
    return _as_sheet(table, grid, made)


def _is_barred(cell: Any) -> bool:
    return is_missing(cell) or str(cell).casefold() in _NOT_ALLOWED


def _is_evident_matrix(
    header: Row, names: dict[int, str], body: Sequence[Row], table: Table, is_round_trip: bool
) -> bool:
    labels = [as_text(at(row, 0)) for row in body]
    if not names or len(set(labels)) < max(len(labels), 1):
        return False
    if is_round_trip:
        return set(labels) == set(names.values())
    side, *others = (column.name for column in table.columns)
    corner = headers.key(at(header, 0))
    # A long table under other headings has the same look, if its ids are numbers.
    return (
        (corner in ("", side) or "/" in corner or "\\" in corner)
        and not (len(names) == 3 and all(map(is_number, labels)))
        and not (len(names) == 2 and corner == side)
        and not any(headers.without_unit(name) in others for name in names.values())
        and all(is_number(c) or _is_barred(c) for row in body for c in (at(row, i) for i in names))
    )


def _square(source: Source, table: Table, reading: Reading) -> Sheet:
    """Rows of numbers and nothing else, which become one JSON array of rows."""
    sheet = source.whole()
    lines = rows.below_title(sheet.rows, reading)
    grid = [[(row.origin, c) for c in map(clean, row.cells) if c is not None] for row in lines]
    grid = [row for row in grid if row]
    if not grid or not all(is_number(cell) for row in grid for _, cell in row):
        raise MissingColumn(f"{sheet.header.origin} holds more than numbers")
    layout = _named(Column("entry", "NUMERIC"))
    flat = _as_sheet(layout, sheet, (Row(origin, [cell]) for row in grid for origin, cell in row))
    entries = (entry for (entry,) in columns.typed_rows(flat.rows, flat, layout, reading)[0])
    matrix = [list(islice(entries, len(row))) for row in grid]
    return _as_sheet(table, sheet, [Row(sheet.header.origin, [matrix])])


def _coordinates(source: Source, table: Table, reading: Reading) -> Sheet:
    try:
        sheet, towns = _read(source, _GLOBE, reading)
        distance, how = _great_circle, "great circles in kilometres"
    except MissingColumn:
        sheet, towns = _read(source, _PLANE, reading)
        distance, how = math.dist, "straight lines"
    if len(towns) > _MOST_TOWNS:
        raise RecipeError(f"{towns[-1][-1]}: there are more than {_MOST_TOWNS:,} towns")
    seen: dict[str, str] = {}
    for town, north, east, origin in towns:
        if seen.setdefault(town, origin) != origin:
            flag = reading.option("column", f"town={_heading(sheet, 'town')}+COLUMN")
            raise RecipeError(
                f"{origin}: {town} is also in {seen[town]}. For namesakes, give {flag}"
            )
        if distance is _great_circle and (abs(north) > 90 or abs(east) > 360):
            raise RecipeError(f"{origin}: {north}, {east} is no latitude and longitude in degrees")
    reading.notes.append(f"{sheet.header.origin} has coordinates, so the distances are {how}.")
    roads = (
        Row(b[3], [a[0], b[0], round(distance(a[1:3], b[1:3]), 6)])
        for a, b in combinations(towns, 2)
    )
    return _as_sheet(table, sheet, roads)


def _great_circle(a: Any, b: Any, /) -> float:
    """The haversine formula."""
    north, east, other_north, other_east = map(math.radians, (*a, *b))
    across = math.cos(north) * math.cos(other_north) * math.sin((east - other_east) / 2) ** 2
    haversine = math.sin((north - other_north) / 2) ** 2 + across
    return 2 * _EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1)))


def _pairs(source: Source, table: Table, reading: Reading) -> Sheet:
    try:
        sheet, pairs = _read(source, _WIDE_PAIRS, reading)
        before, after = _heading(sheet, "before"), _heading(sheet, "after")
    except MissingColumn:
        sheet, measured = _read(source, _LONG_PAIRS, reading)
        before, after = _two_samples(sheet, [sample for _, sample, *_ in measured], reading)
        pairs = _side_by_side(measured, before, after, reading)
    reading.notes.append(f"Each difference is {after!r} minus {before!r}.")
    differences = (
        Row(origin, [Decimal(str(b)) - Decimal(str(a))])
        for a, b, origin in pairs
        if a is not None and b is not None
    )
    return _as_sheet(table, sheet, differences)


def _two_samples(sheet: Sheet, samples: list[str], reading: Reading) -> tuple[str, str]:
    """The samples are named as the columns would be. Two that are not come in the file's order."""
    names = list({sample.lower(): sample for sample in samples}.values())
    with suppress(MissingColumn):
        places = headers.places(Row(sheet.header.origin, names), _WIDE_PAIRS, reading)
        return names[places["before"]], names[places["after"]]
    if len(names) != 2 or reading.columns.keys() & {"before", "after"}:
        raise RecipeError(
            f"{sheet.header.origin}: the samples are {', '.join(names):.200}. Choose two with "
            + " and ".join(reading.option("column", f"{c}=NAME") for c in ("before", "after"))
        )
    return names[0], names[1]


def _side_by_side(
    measured: list[tuple[Any, ...]], before: str, after: str, reading: Reading
) -> list[tuple[Any, ...]]:
    pairs: dict[str, dict[str, Any]] = {}
    origins: dict[str, str] = {}
    wanted = (before.lower(), after.lower())
    for pair, sample, value, origin in measured:
        if sample.lower() in wanted:
            if sample.lower() in pairs.setdefault(pair, {}):
                raise RecipeError(f"{origin}: {pair!r} has a second measurement for {sample!r}")
            pairs[pair][sample.lower()], origins[pair] = value, origin
    if lone := [pair for pair, values in pairs.items() if len(values) < 2]:
        reading.notes.append(columns.left_out(origins[lone[0]], "has no partner", len(lone)))
    return [(*map(values.get, wanted), origins[pair]) for pair, values in pairs.items()]


def _lines(source: Source, table: Table, reading: Reading) -> Sheet:
    """Every cell is a product, unless a first row names the column that numbers the baskets."""
    sheet = source.whole()

    def products() -> Iterator[Row]:
        label = None
        for number, (origin, cells) in enumerate(rows.below_title(sheet.rows, reading)):
            if number == 0 and (label := _basket_column(Row(origin, cells), table, reading)):
                continue
            names = [c for i, c in enumerate(map(clean, cells), 1) if i != label and c is not None]
            if label and len(names) == 1 and isinstance(names[0], str):
                names = names[0].replace(";", ",").split(",")
            yield from (Row(origin, [number, name]) for name in names)

    return _as_sheet(table, sheet, products())


def _basket_column(row: Row, table: Table, reading: Reading) -> int | None:
    """Counted from 1."""
    with suppress(MissingColumn):
        return headers.places(row, _named(table.columns[0]), reading)["basket"] + 1
    reading.notes.append(
        f"{row.origin} is read as a basket. If it is a header, name the column of baskets with "
        f"{reading.option('column', 'basket=NAME')}, or delete it."
    )
    return None


def _sample_columns(source: Source, table: Table, reading: Reading) -> Sheet:
    grid = _grid(source)
    names = {i: name for i, name in enumerate(grid.header.cells) if name is not None}
    names = _without_remarks(names, grid, reading)
    layout = _named(*(Column(str(i), "NUMERIC") for i in names))
    body = rows.data(replace(grid, places={str(i): i for i in names}), layout, reading)
    made = (
        Row(row.origin, [name, at(row, i)])
        for row in body
        for i, name in names.items()
        if at(row, i) is not None
    )
    return _as_sheet(table, grid, made)


class Shape(NamedTuple):
    name: str
    read: Callable[[Source, Table, Reading], Sheet]
    meaning: str
    is_recognised: bool = True  # by its header, without being asked for
    layouts: Sequence[Table] = ()


_MATRIX = Shape("matrix", _matrix, "a matrix, with names down the side and along the top")
_SHAPES = {
    "assignment_input": [_MATRIX],
    "tour_input": [
        Shape(
            "coordinates",
            _coordinates,
            "the columns town, x and y, or town, latitude and longitude",
            layouts=[_PLANE, _GLOBE],
        ),
        _MATRIX,
    ],
    "exact_test_input": [
        Shape(
            "pairs",
            _pairs,
            "the columns before and after, or pair, sample and measurement",
            layouts=[_WIDE_PAIRS, _LONG_PAIRS],
        )
    ],
    "two_sample_test_input": [Shape("columns", _sample_columns, "a column for each sample", False)],
    "baskets_input": [Shape("lines", _lines, "one basket on each line", False)],
    "determinant_input": [Shape("matrix", _square, "rows of numbers")],
}


def of(table: Table) -> list[Shape]:
    return _SHAPES.get(table.name, [])


def find(source: Source, table: Table, reading: Reading) -> Sheet:
    for shape in of(table):
        if shape.name == reading.shape:
            return shape.read(source, table, reading)
    # To name a column of another shape is to ask for that shape.
    asked = reading.columns.keys() - {column.name for column in table.columns}
    for shape in of(table):
        if asked & {column.name for layout in shape.layouts for column in layout.columns}:
            return shape.read(source, table, reading)
    try:
        return source.below_header(table)
    except MissingColumn:
        for shape in of(table):
            if shape.is_recognised and not reading.columns.keys() & {c.name for c in table.columns}:
                with suppress(MissingColumn):
                    return shape.read(source, table, reading)
        raise


def advice(table: Table, reading: Reading) -> str:
    """Return a line for each other shape, with the option that reads it."""
    return "".join(
        f"It may instead have {shape.meaning}: name yours in the same way.\n"
        if shape.layouts
        else f"If it has {shape.meaning}, give {reading.option('shape', shape.name)}.\n"
        for shape in of(table)
        if shape.name != reading.shape
    )
