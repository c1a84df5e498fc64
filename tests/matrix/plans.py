"""usage: plans.py SEED QUERIES_PER_SUBJECT

Prints a sqllogictest script of random queries. Each runs on a generated table and on a stored copy
of it, where SQLite does all the work, and must give the same rows.
"""

import re
import sys
from random import Random

from subjects import subjects

RELATIONS = ["=", "=", "IS", "<", "<=", ">", ">=", "<>"]
ODD_BOUNDS = ["NULL", "-1", "2.5", "0.3", "'x'", "''", "x'32'", "9223372036854775807"]
COLLATIONS = ["binary", "nocase", "bigint"]
PROBES = 6
BEST_FIRST = ("'highest'", "'lowest'", "'nearest'", "'balanced'")


def rank_literal(rank):
    return str(rank) if rank < 2**63 else f"'{rank}'"


class Queries:
    """Makes SQL for one subject. In it the table is `@ t`, and `probe p` holds some of its rows."""

    def __init__(self, random, subject):
        self.random = random
        self.subject = subject
        self.is_joined = False

    def chance(self, share):
        return self.random.random() < share

    def literal(self, column):
        """Never a small rank as text: the table takes that for a number, and a copy does not."""
        pick = self.random
        if column == "value":
            elements = sorted(pick.sample(range(1, 6), pick.randint(0, 3)))
            return f"'{str(elements).replace(' ', '')}{pick.choice(['', '', ' '])}'"
        if self.chance(0.1):
            return pick.choice(ODD_BOUNDS)
        if column == "rank":
            return rank_literal(pick.choice(self.subject.window or range(40)))
        number = pick.randint(-1, 4) if column == "size" else pick.randint(-2, 12)
        return pick.choice([f"{number}", f"{number}", f"'{number}'", f"{number * 3 / 10}"])

    def bound(self, column):
        if self.is_joined and self.chance(0.5):
            return f"p.{column}"
        if self.chance(0.3):
            return f"(SELECT {column} FROM probe WHERE rowid = {self.random.randint(1, PROBES)})"
        literal = self.literal(column)
        return f"coalesce({literal}, NULL)" if self.chance(0.15) else literal

    def column(self):
        return self.random.choice(
            [self.subject.key, *self.subject.numbers, *self.subject.columns()]
        )

    def comparison(self, column):
        sides = [f"t.{column}", self.bound(column)]
        if self.chance(0.15):
            sides[self.random.randrange(2)] += f" COLLATE {self.random.choice(COLLATIONS)}"
        self.random.shuffle(sides)
        return f"{sides[0]} {self.random.choice(RELATIONS)} {sides[1]}"

    def term(self):
        a, b = self.column(), self.column()
        forms = [
            lambda: f"t.{a} BETWEEN {self.bound(a)} AND {self.bound(a)}",
            lambda: f"t.{a} IN ({self.bound(a)}, {self.bound(a)}, {self.bound(a)})",
            lambda: f"t.{a} IN (SELECT {a} FROM probe)",
            lambda: f"(t.{a}, t.{b}) IN (SELECT {a}, {b} FROM probe)",
            lambda: (
                f"(t.{a}, t.{b}) {self.random.choice('<=>')} ({self.bound(a)}, {self.bound(b)})"
            ),
        ]
        return self.comparison(a) if self.chance(0.6) else self.random.choice(forms)()

    def condition(self, depth=2):
        if depth == 0 or self.chance(0.35):
            return self.term()
        parts = [self.condition(depth - 1) for _ in range(self.random.choice([2, 2, 3]))]
        return f"({self.random.choice([' AND ', ' OR ']).join(parts)})"

    def filter(self):
        window = self.subject.window
        return f"{within(window)} AND {self.condition()}" if window else self.condition()

    def order(self):
        first = self.random.choice([None, None, *self.subject.numbers])
        names = [name for name in (first, self.subject.key) if name]
        return ", ".join(f"t.{name}{self.random.choice(['', ' DESC'])}" for name in names)

    def names(self):
        return ", ".join(f"t.{name}" for name in self.subject.columns())

    def shown(self, column):
        """A NUMERIC column of the copy stores 2.0 as 2."""
        return f"(t.{column} + 0.0)" if column in self.subject.numbers else f"t.{column}"

    def query(self):
        """Gives one column, `line`, in an order that the SQL determines."""
        line = " || ' ' || ".join(f"quote({self.shown(name)})" for name in self.subject.columns())
        self.is_joined = self.chance(0.4)
        where = self.filter()
        if self.is_joined:
            rows = f"SELECT p.rowid || ' ' || {line} AS line FROM"
            forms = [
                f"{rows} probe p, @ t WHERE {where}",
                f"{rows} probe p CROSS JOIN @ t WHERE {where}",
                f"{rows} @ t CROSS JOIN probe p WHERE {where}",
                f"{rows} probe p LEFT JOIN @ t ON {where}",
                f"{rows} @ t LEFT JOIN probe p ON {where}",
                f"{rows} (SELECT {self.names()} FROM @ t) t RIGHT JOIN probe p ON {where}",
                f"{rows} probe p FULL JOIN (SELECT {self.names()} FROM @ t) t ON {where}",
                f"SELECT (SELECT count(*) FROM @ t WHERE {where}) AS line FROM probe p",
                f"SELECT rowid AS line FROM probe p WHERE EXISTS (SELECT 1 FROM @ t WHERE {where})",
            ]
            if self.subject.window:
                forms = [form for form in forms if not re.search("t LEFT|RIGHT|FULL", form)]
            return f"{self.random.choice(forms)} ORDER BY 1"
        rows = f"FROM @ t WHERE {where}"
        number = self.random.choice([self.subject.key, *self.subject.numbers])
        shown, as_real = self.shown(number), " + 0.0" if number in self.subject.numbers else ""
        page = f"LIMIT {self.random.randint(1, 9)} OFFSET {self.random.randint(0, 3)}"
        forms = [
            f"SELECT {line} AS line {rows} ORDER BY 1",
            f"SELECT {line} AS line {rows} ORDER BY {self.order()}",
            f"SELECT {line} AS line {rows} ORDER BY {self.order()} {page}",
            f"SELECT {self.random.choice(['min', 'max'])}(t.{number}){as_real} AS line {rows}",
            f"SELECT {shown} || ' ' || count(*) AS line {rows} GROUP BY t.{number} ORDER BY 1",
            f"SELECT DISTINCT {shown} AS line {rows} ORDER BY 1 DESC",
            f"SELECT {line} || row_number() OVER (ORDER BY {self.order()}) AS line {rows}"
            " ORDER BY 1",
            f"SELECT count(*) OVER (PARTITION BY t.{number}) AS line {rows} ORDER BY 1",
        ]
        if self.subject.keeps_order:
            forms += [f"SELECT {line} AS line {rows} {limit}" for limit in ("", page)]
        return self.random.choice(forms)

    def call(self, query):
        """SQLite hides from the planner an argument that is not a literal.

        A hidden best-first ordering is an error where the plan might split the scan.
        """
        may_split = self.is_joined or re.search(r" OR |\(t\.\w+, t\.| (=|IS) t\.", query)
        has_top = self.subject.arguments[-1].startswith("top(")
        plain = BEST_FIRST if may_split and not has_top else ()
        hide = self.random.choice(["{}", "{}", "{}", "(SELECT {})", "coalesce({}, NULL)"])
        given = [
            each if each in plain or self.chance(0.5) else hide.format(each)
            for each in self.subject.arguments
        ]
        return f"{self.subject.table}({', '.join(given)})"


def within(window):
    """Not BETWEEN, which SQLite counts on for the branches of an OR and then does not give them."""
    return f"t.rank >= {rank_literal(window[0])} AND t.rank <= {rank_literal(window[-1])}"


def setup(random, subject):
    """The copy has the plain scan's rows, in its order. The probes have no affinity."""
    names = ", ".join(subject.columns())
    declared = ", ".join(f"{name} {subject.declaration(name)}" for name in subject.columns())
    rows = f"{subject.table}({', '.join(subject.arguments)}) t"
    rows += f" WHERE {within(subject.window)}" if subject.window else ""
    scramble = f"(rowid * {random.randrange(1000, 10000)}) % 101"
    return [
        f"CREATE VIEW made AS SELECT {names} FROM {rows}",
        f"CREATE TABLE copy({declared})",
        f"INSERT INTO copy SELECT {names} FROM {rows}",
        f"CREATE TABLE probe({names})",
        f"INSERT INTO probe SELECT * FROM copy ORDER BY {scramble}, rowid LIMIT {PROBES}",
    ]


def records(seed, count):
    random = Random(seed)
    for subject in subjects(random):
        for sql in setup(random, subject):
            yield f"statement ok\n{sql}"
        yield "query I\nSELECT count(*) > 1 FROM probe\n----\n1"
        queries = Queries(random, subject)
        for _ in range(count):
            rows = f"(SELECT group_concat(quote(line)) FROM ({queries.query()}))"
            is_in_view = not subject.window and queries.chance(0.2)
            made = rows.replace("@", "made" if is_in_view else queries.call(rows))
            stored = rows.replace("@", "copy")
            # SQLite 3.38 checks the fields of a row-value IN wrongly. With equal items, where
            # `value` cannot jump, it then repeats rows.
            has_value_field = re.search(r"t\.value(, t\.\w+)?\) IN", rows)
            is_too_new = has_value_field or re.search("(RIGHT|FULL) JOIN", rows)
            skip = "skipif sqlite-before-3.39\n" if is_too_new else ""
            yield f"{skip}query I\nSELECT {made}\nIS {stored}\n----\n1"
        yield "statement ok\nDROP VIEW made"
        yield "statement ok\nDROP TABLE copy"
        yield "statement ok\nDROP TABLE probe"


if __name__ == "__main__":
    print("\n\n".join(records(*map(int, sys.argv[1:]))))
