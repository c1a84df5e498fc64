"""The build puts a second copy of the library here, for connections that are not sqlite3's.

One loaded file can serve only one copy of SQLite, and apsw brings its own.
"""
