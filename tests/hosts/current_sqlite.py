"""usage: current_sqlite.py LIBRARY FILE...

Runs sqllogictest scripts on the SQLite that apsw bundles, without waiting for sqllogictest-rs to
compile. The dialect is that of tests/runner/script.h, whose runner also rejects malformed scripts.
"""

import re
import sys
import time
from pathlib import Path

import apsw
from engine import answer, connect

PATIENCE_SECONDS = 30


def has_label(label):
    if before := re.fullmatch(r"sqlite-before-3\.(\d+)", label):
        return int(apsw.sqlite_lib_version().split(".")[1]) < int(before[1])
    return label == "sqlite"


def records(path):
    """Yields the header, SQL and expected rows of each record that is not skipped."""
    for block in re.split(r"\n\s*\n", Path(path).read_text(encoding="utf-8")):
        lines = block.strip().split("\n")
        is_skipped = False
        while lines and not lines[0].startswith(("statement", "query")):
            condition = re.match(r"(skipif|onlyif) (\S+)", lines.pop(0))
            if condition and (condition[1] == "skipif") == has_label(condition[2]):
                is_skipped = True
        if lines and not is_skipped:
            sql, _, rows = "\n".join(lines[1:]).partition("\n----")
            yield lines[0], sql, rows.split("\n")[1:]


def passes(header, expected_rows, outcome):
    if error := re.match(r"\w+ error ?(.*)", header):
        return "err" in outcome and bool(re.search(error[1], outcome["err"]))
    if "err" in outcome or header.startswith("statement"):
        return "err" not in outcome
    rows = sorted(outcome["result"]) if header.endswith("rowsort") else outcome["result"]
    return [" ".join(row).split() for row in rows] == [row.split() for row in expected_rows]


def main(library, *paths):
    verdicts = []
    for path in paths:
        connection = connect(library)
        for header, sql, rows in records(path):
            deadline = time.monotonic() + PATIENCE_SECONDS
            connection.set_progress_handler(lambda late=deadline: time.monotonic() > late, 1000)
            outcome = answer(connection, sql)
            verdicts.append(passes(header, rows, outcome))
            if not verdicts[-1]:
                print(f"FAIL {path}: {header}\n{sql}\n  expected {rows}\n  got {outcome}")
    passed, failed = verdicts.count(True), verdicts.count(False)
    print(f"SQLite {apsw.sqlite_lib_version()}: {passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
