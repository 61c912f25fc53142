import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

import coursekit as ck

BREAKS = [0, 1, 3, 4, 7]


def random_table(seed):
    rates = np.random.default_rng(seed).uniform(0.02, 0.3, (3, 4))
    rates[1, 1], rates[2, 1:] = rates[1, 0], rates[2, 1]
    return ck.DecrementTable.from_rates(BREAKS, dict(zip("abc", rates, strict=True)))


@pytest.mark.parametrize("seed", range(3))
def test_shares_match_a_matrix_exponential(seed):
    table, state = random_table(seed), np.array([0, 0, 0, 1.0])
    for rates, width in zip(table.rates.to_numpy(), [1, 2, 1, 1.5], strict=True):
        generator = np.vstack([np.zeros((3, 4)), [*rates, -rates.sum()]])
        state = state @ expm(generator * width)
    assert_allclose(table.at(5.5).iloc[0], state)
    assert_allclose(
        table.life_table(1).iloc[:, 1:].sum(axis=1), table.life_table(1)["at start"]
    )


@pytest.mark.parametrize("seed", range(3))
def test_probabilities_give_the_rates_back(seed):
    table = random_table(seed)
    assert_allclose(
        ck.DecrementTable.from_probabilities(BREAKS, table.probabilities).rates,
        table.rates,
    )
    assert_allclose(
        (1 - table.single_decrement()).prod(axis=1), 1 - table.probabilities.sum(axis=1)
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", ["root", "iteration"])
def test_tied_rates_are_recovered_across_missing_figures(seed, method):
    table = random_table(seed)
    shares = table.at(BREAKS[1:]).drop(columns="survival")
    shares.loc[1, "b"] = shares.loc[[3, 4], "c"] = np.nan
    assert_allclose(
        ck.DecrementTable.from_cumulative(BREAKS, shares, method=method).rates,
        table.rates,
        rtol=1e-7,
    )


def test_the_eventual_outcome():
    table = ck.DecrementTable.from_rates([0, 2, 3], {"a": [0.1, 0.3], "b": [0.0, 0.1]})
    assert table.eventual()["b"] == pytest.approx(math.exp(-0.2) / 4)
    stops = ck.DecrementTable.from_rates([0, 2, 3], {"a": [0.1, 0.0]})
    assert stops.eventual()["a"] == pytest.approx(1 - math.exp(-0.2))


@pytest.mark.parametrize(
    "shares, message",
    [
        ({"a": [18, 30]}, "divided by 100"),
        ({"a": [0.3, 0.2]}, "falls"),
        ({"a": [0.3, None]}, "last break"),
        ({"a": [0.3]}, "need 2 finite shares"),
    ],
)
def test_impossible_shares_are_refused(shares, message):
    with pytest.raises(ck.DataError, match=message):
        ck.DecrementTable.from_cumulative([0, 1, 2], shares)
