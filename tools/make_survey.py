"""Write chapter 10's simulated survey file: python -m tools.make_survey"""

import math

import numpy as np
import pandas as pd

import coursekit as ck
from coursekit.classroom import example_survey

TITLE = "Family survey, women's first cohabitations (SIMULATED)"
UNKNOWN_DATE = 9999
SEED = 10


def true_model(urban: bool, parents_separated: bool) -> ck.SemiMarkov:
    """The monthly hazards that the chapter sets out to recover."""
    breaks = [0, 12, 36, math.inf]
    marriage = ck.Piecewise(breaks, [0.026, 0.02, 0.012]).scaled(0.7 if urban else 1)
    separation = ck.Piecewise(breaks, [0.012, 0.009, 0.005]).scaled(
        1.5 if parents_separated else 1
    )
    return ck.SemiMarkov(
        {
            ("cohabiting", "wedding"): marriage,
            ("cohabiting", "moved_out"): separation,
            ("wedding", "divorce"): ck.Piecewise([0, 24, math.inf], [0.001, 0.003]),
        }
    )


def simulated_women(rng: np.random.Generator) -> pd.DataFrame:
    """2,400 women in 80 districts. Rural women are oversampled, and so weigh less."""
    n = 2400
    district = rng.integers(1, 81, n)
    urban, separated = district <= 40, rng.random(n) < 0.3
    interview = rng.integers(1441, 1447, n)
    start = interview + 0.5 - rng.uniform(0, 180, n)
    women = pd.DataFrame(
        {
            "id": np.arange(1, n + 1),
            "district": district,
            "area": np.where(urban, "city", "countryside"),
            "region": np.array(["Nord", "Sør", "Vest", "Øst"])[district % 4],
            "parents_separated": np.where(separated, "yes", "no"),
            "weight": (np.where(urban, 1.5, 0.5) * rng.uniform(0.7, 1.3, n)).round(2),
            "interview": interview,
            "moved_in": np.floor(start),
        }
    ).assign(wedding=np.nan, moved_out=np.nan, divorce=np.nan)
    for kind, rows in women.groupby([urban, separated]).indices.items():
        horizon = interview[rows] + 0.5 - start[rows]
        stays = true_model(*kind).simulate(len(rows), horizon=horizon, seed=rng)
        for event, moves in stays[stays["to"] != "censored"].groupby("to"):
            who = rows[moves["id"]]
            women.loc[who, event] = np.floor(start[who] + moves["exit"].to_numpy())
    return women


def untidy_text(women: pd.DataFrame, rng: np.random.Generator) -> str:
    """The table as a Nordic spreadsheet saves it, with a few forgotten dates and slips."""
    wed = rng.permutation(women.index[women["wedding"].notna()])
    women.loc[wed[:14], "wedding"] = UNKNOWN_DATE
    women.loc[wed[14:17], "wedding"] = women.loc[wed[14:17], "moved_in"] - 12
    women.loc[::7, "area"] += " "
    dates = dict.fromkeys(["moved_in", "wedding", "moved_out", "divorce"], "Int64")
    table = women.astype(dates).to_csv(
        sep=";", decimal=",", index=False, lineterminator="\n"
    )
    return f"{TITLE}\n\n{table}"


if __name__ == "__main__":
    generator = np.random.default_rng(SEED)
    text = untidy_text(simulated_women(generator), generator)
    example_survey().write_bytes(text.encode("cp1252"))
