"""Runs the scripts of sql/, which the build copies into the package, on any connection."""
