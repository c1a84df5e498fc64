"""Files as people save them give the rows of the clean file, or a message that names the cause."""

import datetime
import re
import unicodedata

import openpyxl
import pytest

from sqlite_combinatorics import RecipeError
from sqlite_combinatorics._reading import sources
from sqlite_combinatorics._reading.model import Column, Reading, Table

CUSTOMER = Column("customer", "TEXT", ignores_case=True)
INVOICES = Table(
    "t", [Column("invoice", "TEXT"), CUSTOMER, Column("amount", "MONEY")], "", [("A", "x", 1)]
)
VALUES = Table("t", [Column("value", "NUMERIC", may_be_blank=True)], "", [()])
CLEAN = "invoice,customer,amount\nA-1,Café Nord,1200.50\nA-2,Café Nord,-45.50\n"
ROWS = [("A-1", "Café Nord", "1200.50"), ("A-2", "Café Nord", "-45.50")]
SEMICOLONS = CLEAN.replace(",", ";")


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Reads text, bytes or a workbook, and leaves the notes in read.notes."""
    monkeypatch.chdir(tmp_path)

    def read(content, table=INVOICES, **options):
        if isinstance(content, openpyxl.Workbook):
            content.save("in")
        else:
            (tmp_path / "in").write_bytes(content.encode() if isinstance(content, str) else content)
        reading = Reading(from_command=True, **options)
        read.notes = reading.notes
        return sources.read("in", table, reading)

    return read


def amounts(*cells):
    return "invoice\tcustomer\tamount\n" + "".join(f"A\tx\t{cell}\n" for cell in cells)


SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "utf-32": CLEAN.encode("utf-32"),
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "title": 'Open "items, by customer\n,,\n' + CLEAN,
    "sep line": "sep=;\n" + SEMICOLONS,
    "fenced": f"```csv\n{CLEAN}```\n",
    "empty rows": CLEAN.replace("\nA-2", "\n\n  \n,,\nA-2") + ",,\n\n",
    "repeated header": CLEAN.replace("A-2", "\ufeffinvoice,customer,amount\nA-2"),
    "headers": CLEAN.replace("invoice,customer,amount", " Invoice ,CUSTOMER:,Amount (€)"),
    "spaces": CLEAN.replace(",", " , "),
    "quoted": re.sub(r"[^,\n]+", r' "\g<0>" ', CLEAN),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator below": CLEAN.replace("0\n", "0,\n"),
    "other columns": "n;amount;customer;invoice\n1;1200.5;Café Nord;A-1\n2;-45.5;Café Nord;A-2",
    "decomposed": CLEAN.replace("Café", unicodedata.normalize("NFD", "Café"), 1),
    "capitals": CLEAN.replace("A-2,Café", "A-2,CAFÉ"),
    "full width": CLEAN.replace("A-2,C", "A-2,\N{FULLWIDTH LATIN CAPITAL LETTER C}"),
    "no-break space": CLEAN.replace(" ", "\xa0", 1),
    "wrapped cell": CLEAN.replace("Café Nord", '"Café\r\nNord"', 1),
    "padding": CLEAN.replace("Nord", "Nord\0\0") + "\x1a",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_the_same_rows_and_nothing_to_note(read, content):
    assert (read(content), read.notes) == (ROWS, [])


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (CLEAN.encode("cp1252"), "in line 2 is not UTF-8, so the file is read as Windows-1252"),
        (CLEAN + "Total,,1155.00\n", "in line 4 is left out, as a row of 'Total'"),
        (CLEAN.replace("amount\n", "amount\n,,EUR\n"), "in line 2 is left out, as a row of units"),
    ],
)
def test_the_same_rows_with_a_note(read, content, note):
    assert read(content) == ROWS
    assert note in read.notes[0]


def test_names_that_look_like_totals_or_missing_values_are_kept(read):
    content = "customer,invoice,amount\nNA,1,1\nTotal,2,1\n"
    assert read(content) == [("1", "NA", "1.00"), ("2", "Total", "1.00")]


@pytest.mark.parametrize(
    "name", ["Müller & Söhne", "L\u2019Oréal®", "AÇÃO", "à São João", "Þórður"]
)
def test_western_names_in_windows_1252(read, name):
    assert read(CLEAN.replace("Café Nord", name).encode("cp1252"))[0][1] == name


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Иванов", "cp1251"),
        ("Wałęsa", "cp1250"),
        ("Café", "mac_roman"),
        ("Café", "cp850"),
        ("北京公司", "gbk"),
        ("山田商店", "cp932"),
    ],
)
def test_another_code_page_needs_its_flag(read, name, encoding):
    content = CLEAN.replace("Café Nord", name).encode(encoding)
    with pytest.raises(RecipeError, match=r"in line 2: unknown encoding.*--encoding"):
        read(content)
    assert read(content, encoding=encoding)[0][1] == name


def test_the_flag_does_not_spoil_a_second_file_that_is_unicode(read):
    assert read(CLEAN, encoding="cp1251") == read(CLEAN.encode("utf-16"), encoding="cp1251") == ROWS


@pytest.mark.parametrize(
    ("cell", "amount"),
    [
        *((cell, "1200.50") for cell in ("1,200.50", "1.200,50", "1 200,5", "1'200.50", "1200,50")),
        *((cell, "45.00") for cell in ("$45", "45 €", "+45", "US$ 45", "EUR45", "kr. 45", "45.")),
        *((cell, "-45.50") for cell in ("(45.50)", "($45.50)", "$(45.50)", "45,50-", "-£45.5")),
        ("\N{MINUS SIGN}45.50", "-45.50"),
        ("1\N{NARROW NO-BREAK SPACE}200,50\xa0€", "1200.50"),
        ("1.2E+03", "1200.00"),
        ("1,200E+03", "1200.00"),
        ("1,200,300", "1200300.00"),
        ("1.200.300", "1200300.00"),
        ("1,20,000.00", "120000.00"),
        ("\uff11\uff12\uff0e\uff15", "12.50"),
        (".5", "0.50"),
        ("$.50", "0.50"),
        ("$ -", "0.00"),
        ("0,125", 0.125),
        ("2½", "2.50"),
        ("¾", "0.75"),
    ],
)
def test_a_number(read, cell, amount):
    assert read(amounts(cell)) == [("A", "x", amount)]


@pytest.mark.parametrize(
    "cell",
    ["9k", "5%", "45 CR", "45¢", "10²", "1,20,0", "1.2.3", "12 34", "(45", "--5", "1e999", "inf"],
)
def test_what_is_no_number(read, cell):
    with pytest.raises(RecipeError, match="in line 3: amount must be a number"):
        read(amounts("1", cell))


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,200", "1200.00", "1.20"), ("1.200", "1.20", "1200.00")]
)
def test_an_ambiguous_number_is_settled_by_a_flag_or_a_neighbour(read, cell, point, comma):
    with pytest.raises(RecipeError, match=r"in line 3: amount '1.200' is ambiguous.*--decimal"):
        read(amounts("950", cell))
    assert read(amounts(cell), decimal=".")[0][2] == read(amounts(cell, "0.5"))[0][2] == point
    assert read(amounts(cell), decimal=",")[0][2] == read(amounts(cell, "0,5"))[0][2] == comma
    with pytest.raises(RecipeError, match="contradicts"):
        read(amounts(cell, "0.5"), decimal=",")


@pytest.mark.parametrize(
    ("content", "values", "note"),
    [
        ("value\n1,5\n-2,25\n", [1.5, -2.25], None),
        ("value\n1.234\n5.678\n", [1.234, 5.678], "give --decimal comma"),
        ("id,value\n1,NA\n2,3\n3,\n", [None, 3, None], "line 2 has no value, and is left out"),
        ("value\n1\n2\n4\n7\n", [1, 2, 4, 7], "line 5 is the sum of the rows above"),
        ("id,value\n1,2\n2,4\nMean,3\n", [2, 4], "line 4 is left out"),
        ("id,value\n1,2\n2,4\nTotal (2 rows),6\n", [2, 4], "line 4 is left out"),
        ("id,value\n1,2\n2,4\nMean gain,3\n", [2, 4, 3], "line 4 starts with 'Mean gain'"),
        ("id,value\n1,4\nMean,4\nn,1\n", [4, 4, 1], "line 3 starts with 'Mean'"),
    ],
)
def test_measurements(read, content, values, note):
    assert read(content, VALUES) == [(value,) for value in values]
    assert note in read.notes[0] if note else not read.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "A-3,x,1,200.50\n", "line 4: 1,200.50 is two fields"),
        ("invoice,customer,amount,note\nA,x,5,\nB,x,1,200.50,\n", "line 3: 1,200.50 is two"),
        ("invoice,customer,amount,note\nA,x,5\nB,x,12,50\n", "line 3: 12,50 is two"),
        (CLEAN + "A-3,Birch, Sons,1\n", "line 4: there are 4 fields"),
        (CLEAN + 'A-3,"x,1\nA-4,"y,2\n', "line 4: a field begins with a quote"),
        (CLEAN + 'A-3,"x\ny",1\nA-4,x,\n', "line 6: amount is blank"),
        (CLEAN.replace("amount", "Balance"), "line 1: no column is named amount; found .*--column"),
        ("invoice,customer,amount,Amount\n", "line 1: 'amount', 'Amount' could each be"),
        (amounts("$1", "€2"), "line 3: amount '€2' has another currency"),
        (amounts("1.5", "2,5"), "line 3: amount '2,5' has another decimal mark"),
        (CLEAN.encode() + b"A-3,Caf\xe9,1\n", "line 4: the byte 0xE9 is not UTF-8"),
        (CLEAN.encode("utf-16")[:-1], "line 3: the byte 0x0A is not valid"),
        ("invoice,customer,amount\n", "line 1: there are no rows"),
        ("\n", "is empty"),
        (b"\xd0\xcf\x11\xe0", "is an old .xls workbook"),
        (b"PK\3\4", "is not a readable .xlsx"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(RecipeError, match="^in " + message):
        read(content)


def test_the_users_name_for_a_column_comes_first(read):
    content = "invoice,customer,amount,Still Open\nA,x,9,4\n"
    assert read(content, columns={"amount": ["still open"]}) == [("A", "x", "4.00")]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


HEADER = ["Invoice", "Customer", "Amount"]


def test_a_workbook(read):
    rows = [["Open items"], [], HEADER, ["A-1", "Café Nord", 1200.5], ["A-2", None, "(45.50)"]]
    book = workbook(cover=[["Report"]], items=rows, empty=[])
    book["items"].merge_cells("B4:B5")
    assert (read(book), read.notes) == (ROWS, [])


def test_a_workbooks_cells_are_read_as_shown(read):
    book = workbook(a=[HEADER, [17, datetime.date(2024, 1, 6), 0.1 + 0.2], [18.0, "x", 1.234]])
    book["a"]["A2"].number_format = "0000"
    assert read(book) == [("0017", "2024-01-06", "0.30"), ("18", "x", 1.234)]


def test_two_sheets_that_fit_need_the_flag(read):
    book = workbook(May=[HEADER, ["A", "x", 1]], June=[HEADER, ["B", "x", 2]])
    with pytest.raises(RecipeError, match=r"\['May', 'June'\].*--sheet"):
        read(book)
    assert read(book, sheets=["june"]) == [("B", "x", "2.00")]
    with pytest.raises(RecipeError, match="has no sheet 'July'"):
        read(book, sheets=["July"])


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1+1", "is a formula that was never calculated"),
        ("#N/A", "is the error #N/A"),
        (datetime.date(2024, 1, 5), "must be a number"),
    ],
)
def test_a_cell_without_a_number_is_not_taken_for_a_missing_one(read, cell, message):
    with pytest.raises(RecipeError, match="in row 3: value " + message):
        read(workbook(a=[["value"], [1], [cell]]), VALUES)
