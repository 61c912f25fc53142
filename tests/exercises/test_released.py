"""What the first release (d9e574e) gave to students and teachers still holds.

released/notebooks.json has its solved notebooks' code, its numbers for several seeds,
and each exercise's symbols and points.
"""

import json
from pathlib import Path

import pytest

from tests.exercises.helpers import EXERCISES, sheet_of

RELEASED = json.loads((Path(__file__).parent / "released/notebooks.json").read_bytes())
each_chapter = pytest.mark.parametrize("chapter", RELEASED)


@each_chapter
def test_a_solved_notebook_still_passes(chapter):
    names = {}
    for source in RELEASED[chapter]["cells"]:
        exec(source, names)
    assert names["sheet"].report()["status"].tolist()[:7] == ["right"] * 7


@each_chapter
def test_numbers_symbols_and_points_are_the_same(chapter):
    released = RELEASED[chapter]
    for name, by_seed in released["given"].items():
        for seed, numbers in by_seed.items():
            assert list(vars(sheet_of(name, int(seed)).given(name)).values()) == numbers
    for name, symbols in released["symbols"].items():
        assert list(map(str, sheet_of(name).symbols(name))) == symbols
    for name, points in released["points"].items():
        assert EXERCISES[name].points == points
