"""Puts the loadable library into the wheel. The Makefile alone knows how to compile it."""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

SUFFIX = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")
PREREQUISITES = """\
could not build the extension. It needs make, a C compiler, and the headers of SQLite and GMP:
    Debian, Ubuntu:  apt-get install build-essential libsqlite3-dev libgmp-dev
    macOS:           brew install sqlite gmp"""


class BuildWithMake(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        """SQLite derives the entry point from the file's name, so it takes no Python ABI tag."""
        return os.path.join(*fullname.split(".")) + SUFFIX

    def build_extension(self, ext: Extension) -> None:
        target = Path(self.get_ext_fullpath(ext.name))
        try:
            subprocess.run(["make", f"BUILD={Path(self.build_temp).as_posix()}"], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise CompileError(PREREQUISITES) from error
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(os.path.join(self.build_temp, target.name), str(target))


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """The library never calls Python, so one wheel serves every version on a platform."""
        return "py3", "none", super().get_tag()[2]


def read_version() -> str:
    header = Path("ext/combinatorics.h").read_text(encoding="utf-8")
    return str(re.findall(r'define COMBINATORICS_VERSION "(.+)"', header)[0])


setup(
    version=read_version(),
    ext_modules=[
        Extension("sqlite_combinatorics.combinatorics", sources=[]),
        Extension("sqlite_combinatorics._second_copy.combinatorics", sources=[]),
    ],
    cmdclass={"build_ext": BuildWithMake, "bdist_wheel": WheelForAnyPython},
)
