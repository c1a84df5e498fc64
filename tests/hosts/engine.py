"""usage: engine.py LIBRARY

An external engine for sqllogictest-rs, on the current SQLite that apsw bundles. Reads a stream of
{"sql": ...} and answers each with {"result": rows} or {"err": message}.
"""

import json
import sys

import apsw


def connect(library):
    connection = apsw.Connection(":memory:")
    connection.enable_load_extension(True)
    connection.load_extension(library)
    return connection


def render(value):
    if value is None:
        return "NULL"
    if isinstance(value, float):
        return f"{value:.3f}".replace("inf", "Inf")
    text = value.decode() if isinstance(value, bytes) else str(value)
    return text or "(empty)"


def answer(connection, sql):
    try:
        return {"result": [[render(value) for value in row] for row in connection.execute(sql)]}
    except apsw.Error as error:
        return {"err": str(error).removeprefix(f"{type(error).__name__}: ")}


def requests(stream):
    """Nothing marks the end of a request, but the next is not sent until it is answered."""
    pending = b""
    while chunk := stream.read1():
        pending += chunk
        try:
            request = json.loads(pending)
        except ValueError:
            continue
        pending = b""
        yield request["sql"]


if __name__ == "__main__":
    database = connect(sys.argv[1])
    for statement in requests(sys.stdin.buffer):
        print(json.dumps(answer(database, statement)), flush=True)
