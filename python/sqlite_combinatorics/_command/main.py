"""sqlite-combinatorics RECIPE FILE..."""

import io
import os
import sqlite3
import sys
from contextlib import closing

from .._loading import connect
from .._reading.model import Reading, RecipeError
from .._recipes import catalogue, runner
from .._recipes.api import DECIMAL_MARKS
from . import output
from .arguments import PROGRAM, overview, parser_for

_INTERRUPTED = 130  # as a shell reports a process that SIGINT ended


def main() -> int:
    """Return 0 if the recipe ran, 1 if its input must be corrected, and 2 for a wrong command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack a name's letters
    try:
        return _dispatch(sys.argv[1:])
    except KeyboardInterrupt:
        _say(f"{PROGRAM}: stopped")
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except MemoryError:
        pass  # reported below, once the traceback has let go of the data
    except (OSError, sqlite3.Error, ImportError) as error:
        _say(f"{PROGRAM}: {error}")
        return 1
    _say(f"{PROGRAM}: there is not enough memory for this input")
    return 1


def _say(*lines: str) -> None:
    for line in lines:
        print(output.printable(line), file=sys.stderr, flush=True)


def _dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        output.write(f"{overview()}\n".replace("\n", os.linesep))
        return 0
    if arguments[0] == "--version":
        with closing(connect()) as db:
            print(PROGRAM, *db.execute("SELECT combinatorics_version()").fetchone())
        return 0
    try:
        recipe = catalogue.find(arguments[0])
    except RecipeError as error:
        _say(f"{PROGRAM}: {error}")
        return 2
    return _run(recipe, arguments[1:])


def _run(recipe: catalogue.Recipe, arguments: list[str]) -> int:
    options = parser_for(recipe).parse_intermixed_args(arguments)
    columns: dict[str, list[str]] = {}
    for ours, theirs in options.column:
        columns.setdefault(ours, []).append(theirs)
    decimal = DECIMAL_MARKS.get(options.decimal)
    reading = Reading(
        columns=columns,
        encoding=options.encoding,
        decimal=decimal,
        sheets=options.sheet,
        shape=options.shape,
        keep=options.keep,
        skip_missing=options.skip_missing,
        from_command=True,
        announce=_say,
    )
    settings = dict(options.set)
    try:
        with closing(connect()) as db, output.progress(recipe.size) as progress:
            result = runner.run(
                db, recipe, options.files, settings, reading, options.view, progress
            )
    except RecipeError as error:
        _say(*reading.notes, f"{PROGRAM}: {error}")
        return 1
    if sys.stdout.isatty():
        output.print_table(result)
    else:
        output.print_csv(result)
    _say(*result.notes)
    return 0
