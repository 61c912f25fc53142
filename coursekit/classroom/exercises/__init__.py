"""Checks for the exercises, which say what went wrong without giving the answer."""
