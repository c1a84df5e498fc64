"""The command sqlite-combinatorics."""
