"""Curves by group, and names that Matplotlib would misread."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from coursekit import classroom as room

AWKWARD = ["US$ 5% to US$ 10%", "$5 to $10", "_other"]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def drawn(monkeypatch):
    """Every text that reaches the canvas without being read as TeX."""
    texts = set()

    def note(self, gc, x, y, text, prop, angle, ismath=False, mtext=None):
        if not ismath:
            texts.add(text.replace("\u200b", ""))

    monkeypatch.setattr("matplotlib.backends.backend_agg.RendererAgg.draw_text", note)
    return texts


def spells(groups="aaaabbb"):
    frame = pd.DataFrame(
        {
            "entry": [0, 0, 0, 3, 0, 0, 0],
            "exit": [1, 2, 4, 6, 2, 5, 7],
            "event": [1, 0, 1, 0, 1, 1, 0],
            "group": list(groups),
        }
    )
    return ck.Spells(frame, entry="entry", exit="exit", event="event")


def numbers_beneath(ax):
    ax.figure.canvas.draw()
    return [[t.get_text() for t in row.get_xticklabels()] for row in ax.child_axes]


def test_each_group_has_its_own_curve_and_its_numbers_at_risk():
    ax = room.plot_curves(spells(), by="group")
    assert_allclose(ax.lines[0].get_ydata(), [1, 2 / 3, 1 / 3, 1 / 3])
    assert_allclose(ax.lines[1].get_ydata(), [1, 2 / 3, 1 / 3, 1 / 3])
    assert list(ax.lines[1].get_xdata()) == [0, 2, 5, 7]
    ax.set(xticks=[0, 2, 3, 4, 7], xlim=(0, 7))
    assert numbers_beneath(ax) == [list("32120"), list("33221")]


def test_no_two_groups_look_alike_and_all_fit_the_figure():
    curve = ck.kaplan_meier(spells())
    _, ax = plt.subplots(figsize=(6.4, 9), layout="constrained")
    room.plot_curves(dict.fromkeys(range(12), curve), ax=ax)
    looks = [(line.get_color(), str(line._unscaled_dash_pattern)) for line in ax.lines]
    assert len(set(looks)) == 12 and len({colour for colour, _ in looks[:6]}) == 6
    ax.figure.canvas.draw()
    assert ax.child_axes[-1].get_xticklabels()[0].get_window_extent().y0 >= 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: room.plot_curves(s, by="grup"), "Did you mean 'group'"),
        (lambda s: room.plot_curves(s.frame, by="group"), "Give Spells"),
        (lambda s: room.plot_curves(dict.fromkeys(range(13), s)), "13 groups"),
        (lambda s: room.plot_curves(s, "group", names={"c": "C"}), "names has 'c'"),
        (lambda s: room.plot_curves(s, "group", colours=["red"]), "2 colours"),
        (lambda s: room.plot_curves(s, colours=["mariage"]), "not a colour"),
        (lambda s: room.plot_curves(s, estimator=ck.aalen_johansen), "curve.cause"),
        (
            lambda s: room.plot_curves({1: ck.kaplan_meier(s), 2: ck.nelson_aalen(s)}),
            "One axis",
        ),
    ],
)
def test_a_plot_that_cannot_be_drawn_says_why(call, cause):
    with pytest.raises(ck.DataError, match=cause):
        call(spells())


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize(
    "plot",
    [
        lambda name: room.plot_curves({name: spells()}),
        lambda name: room.plot_curves({name: spells()}).legend(loc="lower left"),
        lambda name: room.plot_curve(ck.kaplan_meier(spells()), label=name).legend(),
        lambda name: room.plot_steps([0, 1], [1], label=name).legend(),
        lambda name: room.plot_estimates(
            pd.DataFrame({"x": [1], "lower": 0, "upper": 2}), label=name
        ).legend(),
        lambda name: room.draw_states(
            ck.StateDiagram([("a", "b")]), labels={("a", "b"): name}
        ),
    ],
)
def test_a_name_is_drawn_as_typed(plot, name, drawn):
    plot(name).figure.canvas.draw()
    assert name in drawn


def test_a_live_explorer_draws_its_names_as_typed(drawn):
    curves = pd.DataFrame(np.eye(3), columns=AWKWARD)
    labels = {"x_label": "From $1 to $2", "y_label": "US$ 1% or US$ 2%"}
    explorer = room.Explorer(
        lambda k: (curves, ""),
        {"k": room.Slider("<b>$1 or $2", [1, 2], 1)},
        title="",
        colours=["birth"] * 3,
        **labels,
    )
    label, _ = explorer.widget().children[1].children
    assert {*AWKWARD, *labels.values()} <= drawn
    assert label.value == "&lt;b&gt;$1 or $2"


def test_a_formula_is_still_a_formula_and_a_line_can_still_be_hidden():
    room.plot_steps([0, 1], [2], label="_nolegend_")
    ax = room.plot_steps([0, 1], [1], label=r"$\mu(t)$, $2x$")
    assert ax.get_legend_handles_labels()[1] == [r"$\mu(t)$, $2x$"]
