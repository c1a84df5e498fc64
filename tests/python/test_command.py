"""The command, run as a process: on a pipe, and on a terminal."""

import csv
import errno
import io
import os
import pty
import signal
import subprocess
import sys
from unittest import mock

import pytest

from sqlite_combinatorics._command import output
from sqlite_combinatorics._recipes.catalogue import find, summaries

MODULE = [sys.executable, "-m", "sqlite_combinatorics"]
TERMINAL = {"TERM": "xterm", "COLUMNS": "60"}
ENDLESS = "origin,destination,distance\n" + "".join(
    f"{a},{b},1\n" for a in range(12) for b in range(a)
)


def run(*arguments, text="", program=MODULE, **variables):
    done = subprocess.run(
        [*program, *arguments], input=text.encode(), capture_output=True, env=os.environ | variables
    )
    rows = list(csv.reader(io.StringIO(done.stdout.decode(), newline="")))
    return done.returncode, rows, done.stderr.decode()


class Terminal:
    def __init__(self, *arguments):
        self.screen, device = pty.openpty()
        self.process = subprocess.Popen(
            [*MODULE, *arguments], stdout=device, stderr=device, env=os.environ | TERMINAL
        )
        os.close(device)

    def read_until(self, text):
        shown = b""
        while text.encode() not in shown:
            shown += os.read(self.screen, 4096)
        return shown.decode(errors="replace")


@pytest.mark.parametrize("program", [MODULE, ["sqlite-combinatorics"]])
def test_files_settings_and_columns(program, tmp_path):
    (tmp_path / "clubs.csv").write_text("Club;Town\nAsh;x\nBay;y\n")
    options = ["--set", "legs=2", tmp_path / "clubs.csv", "--column", "team=club"]
    rows = [["week", "home", "away"], ["1", "Ash", "Bay"], ["2", "Bay", "Ash"]]
    assert run("round_robin", *options, program=program) == (0, rows, "")


def test_the_sample_is_announced_beside_the_csv():
    status, rows, errors = run("determinant")
    assert (status, rows[0], len(rows)) == (0, ["determinant"], 2)
    assert "this is the sample" in errors


def test_a_json_file():
    assert run("determinant", "-", text="[[1, 2],\n [3, 4]]")[1] == [["determinant"], ["-2"]]


@pytest.mark.parametrize("name", summaries())
def test_help_names_every_column_and_setting(name):
    shown = subprocess.check_output([*MODULE, name, "--help"], text=True)
    recipe = find(name)
    assert "Size: " in shown
    for table in filter(None, [*recipe.inputs, recipe.settings]):
        assert all(column.name in shown for column in table.columns)
    assert all(table.meaning for table in recipe.inputs)
    assert all(column.meaning for column in (recipe.settings.columns if recipe.settings else ()))


def test_text_cannot_become_a_formula():
    names = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\uff1d1", "x;=1", "-45.50", "a=b"]
    _, rows, _ = run("gifts", "-", text="\n".join(["person", *names]))
    safe = ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "'\uff1d1", "x;'=1", "-45.50", "a=b"]
    assert sorted(giver for giver, _ in rows[1:]) == sorted(safe)


def test_the_csv_is_utf_8_in_any_locale():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    _, rows, _ = run("round_robin", "-", text="team\nZoë\n李", **ascii_only)
    assert rows[1] == ["1", "Zoë", "李"]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["nonesuch"], 2, "no recipe 'nonesuch'"),
        (["gifts", "--set", "seed"], 2, "'seed' has no ="),
        (["gifts", "--set", "sead=1"], 1, "no setting 'sead'"),
        (["gifts", "absent.csv"], 1, "cannot read absent.csv"),
        (["tour", "-"], 1, "standard input line 2: distance '1,200' is ambiguous. Give --decimal"),
    ],
)
def test_mistakes(arguments, status, message):
    found, rows, errors = run(*arguments, text='origin,destination,distance\na,b,"1,200"\n')
    assert (found, rows) == (status, [])
    assert message in errors
    assert "Traceback" not in errors


def test_a_reader_that_stops_early_causes_no_error():
    teams = "team\n" + "\n".join(f"team {i}" for i in range(200))
    script = '"$@" | head -n 1'
    assert run(
        "round_robin", "-", "--set=legs=1", text=teams, program=["sh", "-c", script, "sh", *MODULE]
    ) == (0, [["week", "home", "away"]], "")


def test_a_terminal_gets_a_table_in_which_text_stays_text(tmp_path):
    (tmp_path / "teams.csv").write_text("team\n[bold]Ash\n\x1b[2JBay:smile:\u202e\n")
    terminal = Terminal("round_robin", tmp_path / "teams.csv")
    shown = terminal.read_until("Using the default")
    assert terminal.process.wait() == 0
    assert all(text in shown for text in ("───", "[bold]Ash", "\\x1b[2JBay:smile:\\u202e"))


def test_a_table_too_wide_for_the_terminal_breaks_no_value():
    terminal = Terminal("invoices")
    shown = terminal.read_until("this is the sample")
    assert terminal.process.wait() == 0
    assert all(text in shown for text in ("1234.56", '["A-101", "A-102", "A-103"]', "nearest_sum"))


def test_long_work_shows_progress_and_stops_on_ctrl_c(tmp_path):
    (tmp_path / "roads.csv").write_text(ENDLESS)
    terminal = Terminal("tour", tmp_path / "roads.csv")
    try:
        assert "may take minutes" in terminal.read_until("1 s so far")
        terminal.process.send_signal(signal.SIGINT)
        assert "Traceback" not in terminal.read_until("stopped")
        assert terminal.process.wait(10) == 130
    finally:
        terminal.process.kill()


def test_the_error_that_windows_gives_for_a_closed_pipe_is_taken_for_one(monkeypatch):
    closed = mock.Mock(**{"buffer.write.side_effect": OSError(errno.EINVAL, "Invalid argument")})
    monkeypatch.setattr(sys, "stdout", closed)
    with pytest.raises(BrokenPipeError):
        output.write("text")


def test_the_flags_that_messages_name():
    players = "player,salary,points,club\nReed,1,5,NA\nReed,1,4,x\nLind,1,,x\n"
    flags = ["--skip-missing", "--keep", "NA", "--column", "player=player+points", "--view=lineups"]
    status, rows, _ = run("team", "-", "--set", "team_size=1", *flags, text=players)
    assert (status, rows[1:]) == (0, [["1", "Reed 5", "", "NA", "1", "5", "1", "5"]])


@pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v")
@pytest.mark.parametrize(("rows", "status"), [(200_000, 0), (6_000_000, 1)])
def test_memory_follows_the_data_and_its_end_is_no_traceback(rows, status):
    """Most of the memory is address space that Python and its threads reserve."""
    capped = ["sh", "-c", 'ulimit -v 150000; exec "$@"', "sh", *MODULE]
    text = "basket,product,note\n" + "1,tea,a few words more\n" * rows
    found, _, errors = run("baskets", "-", text=text, program=capped, MALLOC_ARENA_MAX="1")
    assert (found, "not enough memory" in errors) == (status, bool(status))
    assert "Traceback" not in errors
