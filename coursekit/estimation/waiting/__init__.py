"""Waiting times with an interruption and a sterile share, from grouped counts."""
