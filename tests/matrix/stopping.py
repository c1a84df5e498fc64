"""usage: stopping.py LIBRARY

The heart of tests/hosts/interrupts.c, for the versions of SQLite that come inside apsw.
"""

import sys
import threading
from contextlib import suppress
from itertools import count
from random import Random

import apsw

WEIGHTS = Random(1).sample(range(10**14, 10**15), 80)
HOPELESS = f"SELECT count(*) FROM subsets('{WEIGHTS}') WHERE total = {sum(WEIGHTS[::2])}"


def is_interrupted(connection):
    with suppress(apsw.InterruptError):
        connection.execute(HOPELESS).fetchall()
        return False
    return True


def stops_by_handler(connection):
    calls = count(1)
    connection.set_progress_handler(lambda: next(calls) == 3, 1000)
    return is_interrupted(connection)


def stops_without_recursion(connection):
    def authorise(action, *_):
        return apsw.SQLITE_DENY if action == apsw.SQLITE_RECURSIVE else apsw.SQLITE_OK

    connection.authorizer = authorise
    return stops_by_handler(connection)


def stops_by_interrupt(connection):
    stopped = threading.Event()

    def keep_interrupting():
        while not stopped.wait(0.05):
            connection.interrupt()

    thread = threading.Thread(target=keep_interrupting)
    thread.start()
    try:
        return is_interrupted(connection)
    finally:
        stopped.set()
        thread.join()


def passes(check, library):
    connection = apsw.Connection(":memory:")
    connection.enable_load_extension(True)
    connection.load_extension(library)
    ok = check(connection) and connection.execute("SELECT factorial(4)").fetchall() == [(24,)]
    connection.close()
    if not ok:
        print(f"FAIL {check.__name__}")
    return ok


if __name__ == "__main__":
    checks = [stops_by_handler, stops_without_recursion, stops_by_interrupt]
    failed = sum(not passes(check, sys.argv[1]) for check in checks)
    print(f"stopping: {len(checks) - failed} passed, {failed} failed")
    sys.exit(failed)
