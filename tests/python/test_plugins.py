"""Datasette and sqlite-utils find the plugins by their entry points, with no option given."""

import json
import subprocess
import sys
from urllib.parse import urlencode

import pytest

QUERY = "SELECT value FROM ksubsets(3, 2)"
ROWS = [{"value": "[1,2]"}, {"value": "[1,3]"}, {"value": "[2,3]"}]


def run(tool, *arguments):
    return json.loads(subprocess.check_output([sys.executable, "-m", tool, *arguments]))


@pytest.mark.parametrize("tool", ["datasette", "sqlite_utils"])
def test_the_plugin_is_listed(tool):
    assert "sqlite-combinatorics" in [plugin["name"] for plugin in run(tool, "plugins")]


def test_datasette():
    path = "/_memory.json?" + urlencode({"sql": QUERY, "_shape": "array"})
    assert run("datasette", "--get", path) == ROWS


def test_sqlite_utils():
    assert run("sqlite_utils", "memory", QUERY) == ROWS
