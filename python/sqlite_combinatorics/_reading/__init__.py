"""Reads files as people save them, and DataFrames and rows, into the columns of a recipe."""
