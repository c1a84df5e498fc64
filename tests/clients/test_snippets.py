"""Runs each snippet of the client pages in the real client.

A snippet is a fenced block in one of the languages below. The text block after it is its output.
"""

import itertools
import os
import re
import runpy
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = ["clients.md", "python.md", "command.md"]
INTERPRETERS = {"sh": ["sh", "-e"], "python": ["python"], "js": ["node"], "r": ["Rscript"]}
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\s*^```text\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)


def snippets():
    for page in PAGES:
        text = (ROOT / "docs" / page).read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            if block[1] not in ("console", "mjs"):  # `make test-npm` runs the mjs blocks
                line = text.count("\n", 0, block.start()) + 1
                yield pytest.param(*block.groups(), id=f"{page}:{line}")


@pytest.fixture
def project(tmp_path):
    """A stand-in for the project's folder, so that snippets write nothing into the real one."""
    (tmp_path / "build").symlink_to(Path(os.environ["LIBRARY"]).parent)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


def test_every_language_has_a_snippet():
    assert {snippet.values[0] for snippet in snippets()} == INTERPRETERS.keys()


@pytest.mark.parametrize(("language", "code", "output"), list(snippets()))
def test_snippet(project, language, code, output):
    script = project / f"snippet.{language}"
    script.write_text(code, encoding="utf-8")
    result = subprocess.run(
        [*INTERPRETERS[language], script], cwd=project, capture_output=True, text=True, timeout=300
    )
    assert result.returncode == 0, result.stderr
    assert result.stdout == output, result.stderr


def test_the_permutation_test_agrees_with_brute_force(tmp_path):
    example = runpy.run_path(str(ROOT / "examples/permutation_test.py"))
    treated, control = example["TREATED"], example["CONTROL"]

    def gap(group):
        return abs(sum(group) / len(treated) - (sum(treated + control) - sum(group)) / len(control))

    gaps = [gap(group) for group in itertools.combinations(treated + control, len(treated))]
    null = example["null_distribution"]()
    assert null["splits"].sum() == len(gaps)
    assert null["splits"][null["extreme"]].sum() == sum(g > gap(treated) - 1e-9 for g in gaps)

    example["plot"](null, gap(treated), "", tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
