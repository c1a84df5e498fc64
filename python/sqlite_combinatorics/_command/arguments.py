"""The command line and its help, made from the recipes' scripts."""

import argparse
import textwrap

from .._reading import shapes
from .._reading.model import Table
from .._recipes.api import DECIMAL_MARKS
from .._recipes.catalogue import Recipe, summaries

PROGRAM = "sqlite-combinatorics"
_WIDTH = 79


def _entry(term: str, meaning: str, indent: int = 20) -> str:
    first = f"  {term} ".ljust(indent)
    return textwrap.fill(meaning, _WIDTH, initial_indent=first, subsequent_indent=" " * indent)


def overview() -> str:
    recipes = "\n".join(_entry(name, summary) for name, summary in summaries().items())
    return f"""\
usage: {PROGRAM} RECIPE [FILE ...] [--set NAME=VALUE] [options]

Runs a recipe on CSV or .xlsx files, or with none on its sample. Prints a table
on a terminal, and CSV when piped.

recipes:
{recipes}

`{PROGRAM} RECIPE --help` describes a recipe's files and settings.
`python -m sqlite_combinatorics` alone prints the path of the SQLite extension."""


def _file_name(table: Table) -> str:
    name = table.name.removesuffix("_input") if not table.is_optional else table.name.split("_")[-1]
    return name.upper()


def _describe(recipe: Recipe) -> str:
    summary, *lines, size = recipe.description.splitlines()
    about = (textwrap.fill(text, _WIDTH) for text in (f"{summary} {' '.join(lines)}", size))
    parts = ["\n".join(about), "", "files, in this order, each with a header:"]
    for table in recipe.inputs:
        names = [c.name + " (optional)" * c.may_be_absent for c in table.columns]
        meaning = f"{'Optional. ' * table.is_optional}{table.meaning} Columns: {', '.join(names)}."
        meaning += "".join(f" Or {shape.meaning}." for shape in shapes.of(table))
        parts.append(_entry(_file_name(table), meaning))
    if recipe.settings:
        parts += ["", "settings:"]
        for column, value in zip(recipe.settings.columns, recipe.settings.sample[0], strict=True):
            default = "" if value is None else f" (default: {value})"
            parts.append(_entry(column.name, column.meaning + default))
    return "\n".join(parts).replace("%", "%%")


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} has no =")
    return name.strip().lower().replace("-", "_"), value


def parser_for(recipe: Recipe) -> argparse.ArgumentParser:
    files = " ".join(
        f"[{_file_name(table)}]" if table.is_optional else _file_name(table)
        for table in recipe.inputs
    )
    parser = argparse.ArgumentParser(
        prog=f"{PROGRAM} {recipe.name}",
        usage=f"%(prog)s [{files}] [options]",
        description=_describe(recipe),
        epilog="With no file, it runs on its sample. The file - is standard input.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", help=argparse.SUPPRESS)
    for flag, form, meaning in [
        ("--set", "NAME=VALUE", "a setting"),
        ("--column", "OURS=THEIRS", "the name that your file has for a column; A+B joins two"),
    ]:
        parser.add_argument(
            flag, type=_pair, action="append", default=[], metavar=form, help=meaning
        )
    parser.add_argument("--encoding", metavar="NAME", help="of a file that is not Unicode")
    parser.add_argument(
        "--decimal",
        choices=DECIMAL_MARKS,
        metavar="point|comma",
        help="the decimal mark, where a number such as 1,200 leaves it open",
    )
    parser.add_argument(
        "--sheet", action="append", default=[], metavar="NAME", help="the sheet of a workbook"
    )
    names = [shape.name for table in recipe.inputs for shape in shapes.of(table)]
    parser.add_argument(
        "--shape", choices=[*names, "row-names"], help="how the file is laid out, if it is unclear"
    )
    parser.add_argument(
        "--keep", action="append", default=[], metavar="WORD", help="read a word like NA as a name"
    )
    parser.add_argument(
        "--skip-missing", action="store_true", help="leave out the rows that lack a number"
    )
    parser.set_defaults(view=None)
    if recipe.views:
        parser.add_argument("--view", choices=recipe.views, help=" ".join(recipe.views.values()))
    return parser
