"""`python -m sqlite_combinatorics` prints the library's path, or with arguments runs a recipe."""

import sys

from . import loadable_path
from ._command.main import main

if __name__ == "__main__":
    if len(sys.argv) > 1:
        sys.exit(main())
    print(loadable_path())
