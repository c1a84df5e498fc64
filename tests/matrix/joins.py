"""usage: joins.py SEED QUERIES [--all]

Prints a sqllogictest script of random joins to a best-first call. The first row of each must have
the best total of the whole join, which SQLite works out from a stored copy of the family.

Joins that docs/search.md warns of are left out, unless --all is given.
"""

import sys
from dataclasses import dataclass
from random import Random

WEIGHTS = "'[1,2,4,8,16]', '[3,1,4,1,5]'"
# In neither order of the totals, so that whichever leads the join gives a wrong first row.
ROWS = [(11, 2, 10, 12), (3, 1, 0, 4), (22, 4, 20, 27), (14, 3, 13, 19)]
COLUMNS = "cost, k, lo, hi"
VALUES = "VALUES " + ", ".join(map(str, ROWS))
UNION = " UNION ALL ".join(f"SELECT {str(row)[1:-1]}" for row in ROWS)
SETTINGS = "SELECT 25 AS cap, 11 AS cap2"

SOURCES = {"literal": "5", "subquery": "(SELECT n FROM p)", "joined": "p.n"}
CAPS = {"none": None, "total": "total <= cap", "total2": "cap2 >= total2"}
LINKS = {
    "total": ["total = cost", "cost = total"],
    "rank": ["rank = cost", "cost = rank"],
    "size": ["size = k", "k = size"],
    "total2": ["total2 = cost", "cost = total2"],
    "element": ["e1 = k", "k = e1"],
    "bands": ["total BETWEEN lo AND hi", "lo <= total AND total <= hi"],
}
# How the tables are given. SQLite guesses a million rows for one that is not analysed.
KINDS = ["plain", "indexed", "analysed", "materialized", "values"]


@dataclass(frozen=True)
class Join:
    source: str
    cap: str
    link: str
    kind: str

    def is_warned_of(self):
        if self.link == "bands":
            return self.source != "literal"
        return self.link in ("size", "total2") and self.source == "joined" and self.cap != "none"

    def skips(self):
        """SQLite 3.40 to 3.43 take any subquery in the outermost loop for less than one row."""
        return "skipif sqlite-before-3.44\n" if self.kind in ("materialized", "values") else ""


def table(name, kind, columns, rows):
    """A common table expression, or none, and the table's name in FROM."""
    if kind in ("materialized", "values"):
        hint = "MATERIALIZED " if kind == "materialized" else ""
        return [f"{name}({columns}) AS {hint}({rows})"], name
    return [], f"{kind}_{name} AS {name}"


def query(random, join):
    ordering, best = random.choice([("highest", "max"), ("lowest", "min")])
    others = [table("t", join.kind, COLUMNS, VALUES if join.kind == "values" else UNION)]
    terms = [random.choice(LINKS[join.link])]
    if CAPS[join.cap]:
        others.append(table("settings", random.choice([join.kind, *KINDS]), "cap, cap2", SETTINGS))
        terms.append(CAPS[join.cap])
    if join.source == "joined":
        others.append(table("p", random.choice([join.kind, *KINDS]), "n", "SELECT 5"))
    tables = ["@", *(name for _, name in others)]
    random.shuffle(tables)
    random.shuffle(terms)
    common = ", ".join(each for expressions, _ in others for each in expressions)
    rows = f"FROM {', '.join(tables)} WHERE {' AND '.join(terms)}"
    call = f"subsets({SOURCES[join.source]}, {WEIGHTS}, '{ordering}')"
    return (
        f"{f'WITH {common} ' if common else ''}"
        f"SELECT (SELECT total {rows.replace('@', call)} LIMIT 1)\n"
        f"= (SELECT {best}(total) {rows.replace('@', 'copy')})"
    )


def setup():
    yield "CREATE TABLE p AS SELECT 5 AS n"
    yield f"CREATE TABLE copy AS SELECT rank, size, e1, total, total2 FROM subsets(5, {WEIGHTS})"
    for kind in KINDS[:3]:
        yield f"CREATE TABLE {kind}_p AS SELECT 5 AS n"
        yield f"CREATE TABLE {kind}_settings AS {SETTINGS}"
        yield f"CREATE TABLE {kind}_t({COLUMNS.replace(',', ' INTEGER,')} INTEGER)"
        yield f"INSERT INTO {kind}_t {VALUES}"
    for column in ("cost", "k", "lo"):
        yield f"CREATE INDEX by_{column} ON indexed_t({column})"
    for name in ("p", "settings", "t"):
        yield f"ANALYZE analysed_{name}"


def records(seed, count, has_all):
    random = Random(seed)
    yield from (f"statement ok\n{sql}" for sql in setup())
    for _ in range(count):
        join = Join(*(random.choice(list(each)) for each in (SOURCES, CAPS, LINKS, KINDS)))
        sql = query(random, join)
        if has_all or not join.is_warned_of():
            yield f"# {join}\n{'' if has_all else join.skips()}query I\n{sql}\n----\n1"


if __name__ == "__main__":
    print("\n\n".join(records(int(sys.argv[1]), int(sys.argv[2]), "--all" in sys.argv)))
