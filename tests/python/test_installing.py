"""Each way of installing, into a clean virtual environment outside the checkout."""

import itertools
import json
import math
import os
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

PACKAGES = Path(os.environ["PACKAGES"])
JOB = """
import json, sqlite_combinatorics
db = sqlite_combinatorics.connect()
rows = [json.loads(value) for value, in db.execute("SELECT value FROM ksubsets(6, 3)")]
print(json.dumps([rows, db.execute("SELECT perm_count(52)").fetchone()[0]]))
"""


def wheel(_folder=None):
    (path,) = PACKAGES.glob("*.whl")
    return path


def sdist(_folder=None):
    (path,) = PACKAGES.glob("*.tar.gz")
    return path


def git_url(folder):
    """A repository of today's sources, whether or not they are committed."""
    repository = folder / "repository"
    repository.mkdir()
    for command in [
        ["tar", "-xzf", os.environ["SOURCE_ARCHIVE"], "--strip-components=1"],
        ["git", "init", "--quiet"],
        ["git", "add", "."],
        ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "All"],
    ]:
        subprocess.run(command, cwd=repository, check=True)
    return f"git+{repository.as_uri()}"


class Environment:
    def __init__(self, folder):
        self.folder = folder
        self.python = folder / "venv/bin/python"
        venv.create(folder / "venv", symlinks=True)

    def _run(self, *command, **variables):
        return subprocess.run(
            command, cwd=self.folder, env=os.environ | variables, capture_output=True, text=True
        )

    def install(self, source, **variables):
        pip = [sys.executable, "-m", "pip", "--python", self.python]
        return self._run(*pip, "install", "--no-cache-dir", source, CFLAGS="-O0", **variables)

    def command(self, *arguments):
        return self._run(self.python.with_name("sqlite-combinatorics"), *arguments)

    def run(self, code):
        return self._run(self.python, "-c", code)


@pytest.fixture
def clean(tmp_path):
    return Environment(tmp_path)


@pytest.mark.parametrize("source", [wheel, sdist, git_url])
def test_install_and_run(clean, source):
    installed = clean.install(source(clean.folder))
    assert installed.returncode == 0, installed.stderr
    job = clean.run(JOB)
    assert job.returncode == 0, job.stderr
    triples = [list(triple) for triple in itertools.combinations(range(1, 7), 3)]
    assert json.loads(job.stdout) == [triples, str(math.factorial(52))]
    command = clean.command("determinant")
    assert (command.returncode, command.stdout.split()[0]) == (0, "determinant"), command.stderr
    assert "needs Dask: pip install" in clean.run("import sqlite_combinatorics.dask").stderr


def test_a_failed_build_says_what_to_install(clean):
    installed = clean.install(sdist(), CC="false")
    assert installed.returncode != 0
    assert "apt-get install build-essential libsqlite3-dev libgmp-dev" in installed.stderr


def test_the_wheel_is_typed_and_suits_any_python():
    assert "-py3-none-" in wheel().name
    assert "sqlite_combinatorics/py.typed" in zipfile.ZipFile(wheel()).namelist()


@pytest.mark.skipif(sys.platform != "linux", reason="auditwheel is for Linux")
def test_the_wheel_uses_its_own_gmp(clean):
    clean.install(wheel()).check_returncode()
    mapped = clean.run(JOB + "print(open('/proc/self/maps').read())").stdout.split()
    (gmp,) = {path for path in mapped if "libgmp" in path}
    assert Path(gmp).is_relative_to(clean.folder)
