"""Which spells have one frailty, and whether the sample's design agrees.

The likelihood has one term for each *family*: the spells that share a frailty. That is
a value of ``shared_by``, or else a person. Without frailty it is a single spell.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from coursekit.arrays import Floats, Integers, Mask
from coursekit.columns import complete_column
from coursekit.errors import DataError, refuse_rows
from coursekit.estimation.regression.frailty import Frailty
from coursekit.histories.view import View


@dataclass(frozen=True)
class Families:
    """The spells that count, in order of family, and of time within a person."""

    rows: Integers  # their positions among the records
    family: Integers  # 0, 1, 2, ...
    enters_late: Mask  # a person's first spell, if frailty has been selecting before it
    firsts: Integers  # one record of each family
    weights: Floats  # of each family
    labels: pd.Index  # likewise


def find_families(data: View, frailty: Frailty) -> Families:
    """Group the spells that have time at risk and a weight."""
    records, index = data.records, data.frame.index
    weights, person = records.row_weights(), records.people()
    rows = np.flatnonzero((records.exit > records.entry) & (weights > 0))
    if frailty is None:
        nobody = np.zeros(len(rows), dtype=bool)
        return Families(
            rows, np.arange(len(rows)), nobody, rows, weights[rows], index[rows]
        )

    name = data.id if frailty.shared_by is None else frailty.shared_by
    labels = index if name is None else pd.Index(complete_column(data.frame, name))
    family = person if frailty.shared_by is None else pd.factorize(labels)[0]
    if name is not None:
        rows = rows[np.lexsort((records.entry[rows], person[rows], family[rows]))]
    starts = _changes(family[rows])
    numbers, firsts = starts.cumsum() - 1, rows[starts]
    enters_late = _changes(person[rows]) & (records.entry[rows] > 0)
    families = Families(
        rows, numbers, enters_late, firsts, weights[firsts], labels[firsts]
    )
    refuse_rows(
        weights[rows] != families.weights[numbers],
        index[rows],
        "The weight changes between spells that share a frailty",
        f"Give each {name!r} one weight.",
    )
    if frailty.shared_by is not None:
        _check_sharing(data, families, frailty.shared_by)
    return families


def _check_sharing(data: View, families: Families, name: object) -> None:
    records, rows, family = data.records, families.rows, families.family
    index, person = data.frame.index[rows], records.people()[rows]
    if len(families.firsts) < 2:
        raise DataError(
            f"Column {name!r} has one value, so there is no frailty to vary between families."
        )
    family_of = np.zeros(person.max() + 1, dtype=int)
    family_of[person] = family
    refuse_rows(
        family_of[person] != family,
        index,
        f"Column {name!r} changes between the spells of one {data.id!r}",
        "A person keeps one frailty throughout, so shared_by= must not divide them.",
    )
    if records.cluster is not None:
        refuse_rows(
            records.cluster[rows] != records.cluster[families.firsts][family],
            index,
            f"Spells of one {name!r} lie in different clusters",
            "Clusters are independent, so cluster= must not divide those who share a frailty.",
        )
    elif records.strata is not None:
        raise DataError(
            "With sampling_strata= and shared_by=, say what was sampled in each stratum: "
            f"cluster={name!r}, or a larger unit."
        )
    members = np.bincount(family, _changes(person))
    refuse_rows(
        families.enters_late & (members[family] > 1),
        index,
        f"Late entry cannot be combined with shared_by={name!r}: it occurs",
        "What survival to entry says of a family's frailty depends on whether all its "
        "members had to survive, or any one. If these rows continue earlier ones, tie "
        "them together with id=. Otherwise keep the families seen from duration 0, or "
        f"fit without frailty and with cluster={name!r}.",
    )


def _changes(numbers: Integers) -> Mask:
    return np.diff(numbers, prepend=-1) != 0
