"""Small histories for the tests."""

import numpy as np
import pandas as pd

import coursekit as ck


def spells_of(exit, event, entry=None, **options):
    frame = pd.DataFrame({"t": exit, "e": event, "s": 0 if entry is None else entry})
    return ck.Spells(frame, exit="t", event="e", entry="s", **options)


def random_frame(seed, n=150):
    """Unsorted and tied, with two causes, late entry and whole weights, some zero."""
    rng = np.random.default_rng(seed)
    entry = rng.integers(0, 4, n) * (rng.random(n) < 0.4)
    return pd.DataFrame(
        {
            "s": entry,
            "t": entry
            + np.ceil(4 * rng.exponential(4, n) * rng.choice([0.4, 2], n)) / 4,
            "e": rng.choice(["a", "b", "none"], n, p=[0.5, 0.25, 0.25]),
            "g": rng.choice(["u", "v", "w"], n),
            "x": rng.normal(size=n),
            "w": rng.integers(0, 4, n),
            "switch": np.where(rng.random(n) < 0.5, rng.integers(0, 9, n), np.nan),
        }
    )


def as_spells(frame, **options):
    return ck.Spells(frame, entry="s", exit="t", event="e", censored="none", **options)
