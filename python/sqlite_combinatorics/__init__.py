"""Generate, count, rank and unrank combinatorial objects in SQLite.

>>> import sqlite_combinatorics
>>> db = sqlite_combinatorics.connect()
>>> db.execute("SELECT value FROM ksubsets(3, 2)").fetchall()
[('[1,2]',), ('[1,3]',), ('[2,3]',)]
"""

from ._binding import Connection
from ._loading import connect, load, loadable_path
from ._reading.model import RecipeError
from ._recipes.api import run_recipe
from ._recipes.runner import Result

__all__ = ["Connection", "RecipeError", "Result", "connect", "load", "loadable_path", "run_recipe"]
