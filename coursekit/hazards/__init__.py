"""Hazard functions, behind one small interface."""
