"""Curves, decrement tables, rate models, hazard regression and waiting times."""
