"""Checks that includes follow the order of the folders, and that they form no circle.

usage: check_includes.py ROOT FOLDER...

A file may include from its own top folder and from those named before it. Files directly in ROOT
are the entry point: its header may be included by all, and its source may include anything.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)

Include = tuple[Path, Path]  # the file, and what it includes, both from the root


def read_includes(root: Path) -> list[Include]:
    return [
        (path.relative_to(root), Path(name))
        for path in sorted(root.glob("*/**/*.[ch]"))
        for name in INCLUDE.findall(path.read_text(encoding="utf-8"))
    ]


def misplaced(root: Path, includes: list[Include], layers: list[str]) -> Iterator[str]:
    for folder in sorted(path.name for path in root.iterdir() if path.is_dir()):
        if folder not in layers:
            yield f"{folder}/ is not in the list of folders"
    for source, header in includes:
        own, other = source.parts[0], header.parts[0]
        if ".." in header.parts or not (root / header).is_file():
            yield f"{source} includes {header}, which is not a path from {root}/"
        elif own in layers and other in layers[layers.index(own) + 1 :]:
            yield f"{source} includes {header}, but {other}/ comes after {own}/"


def circles(includes: list[Include], kind: str, unit: Callable[[Path], Path]) -> Iterator[str]:
    """Each circle among the units, with an include for each of its steps."""
    steps = {(unit(a), unit(b)): f"{a} includes {b}" for a, b in includes if unit(a) != unit(b)}
    while True:
        includers = defaultdict(list)
        for source, header in steps:
            includers[header].append(source)
        try:
            TopologicalSorter(includers).prepare()
        except CycleError as error:
            circle = [steps.pop(step) for step in pairwise(error.args[1])]
            yield "\n  ".join([f"a circle of {kind}:", *circle])
        else:
            return


def main() -> int:
    root, layers = Path(sys.argv[1]), sys.argv[2:]
    includes = read_includes(root)
    faults = [
        *misplaced(root, includes, layers),
        *circles(includes, "files", lambda path: path.with_suffix("")),
        *circles(includes, "folders", lambda path: path.parent),
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
