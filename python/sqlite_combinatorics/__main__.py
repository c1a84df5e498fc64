"""`python -m sqlite_combinatorics` prints the path of the loadable library."""

from . import loadable_path

if __name__ == "__main__":
    print(loadable_path())
