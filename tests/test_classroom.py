import json
import math
import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from coursekit import classroom as room
from coursekit.papers import hoem1984
from tests.samples import spells_of
from tools import make_survey


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def decay(title="Decay"):
    def view(rate, level):
        times = np.linspace(0, 4, 9)
        return pd.DataFrame(
            {"S": level * np.exp(-rate * times)}, index=times
        ), f"{title} {rate}"

    sliders = {
        "rate": room.Slider("Rate", [0.1, 0.5], 0.5),
        "level": room.Slider("Level", [1, 2, 4], 1),
    }
    return room.Explorer(
        view, sliders, title=title, x_label="t", y_label="S", colours=["birth"]
    )


def test_the_static_explorer_stores_the_computed_curves():
    data = json.loads(re.search('json">(.*)</script>', decay().html())[1])
    sentence, curve = data["views"][1 * 3 + 2]
    heights = np.array(data["curves"][curve]) / data["heightSteps"] * data["yTicks"][-1]
    assert sentence == "Decay 0.5"
    assert_allclose(heights, 4 * np.exp(-0.5 * np.array(data["x"])), atol=4 / 2000)


def test_the_live_explorer_answers_its_sliders_and_text_stays_text():
    explorer = decay("</script><b>")
    _, rate, _, picture, readout = explorer.widget().children
    before = bytes(picture.value)
    rate.value = 0.1
    assert bytes(picture.value) != before
    assert readout.value == "&lt;/script&gt;&lt;b&gt; 0.1"
    assert explorer.html().count("</script>") == 1 and "<b>" not in explorer.html()


def test_a_diagram_has_the_models_arrows_in_their_events_colours():
    ax = room.draw_states(hoem1984.union("15-19", "1926-40").model())
    colours = [
        plt.matplotlib.colors.to_hex(t.arrow_patch.get_edgecolor())
        for t in ax.texts
        if not t.get_text()
    ]
    assert colours == [
        room.COLOURS[event] for event in ("marriage", "birth", "birth", "marriage")
    ]


def test_plots_draw_the_results_own_numbers():
    ax = room.plot_curve(ck.kaplan_meier(spells_of([1, 2, 4, 5], [1, 0, 1, 0])))
    assert_allclose(
        ax.lines[0].get_xydata(), [[0, 1], [1, 0.75], [4, 0.375], [5, 0.375]]
    )
    with pytest.raises(ck.DataError, match="finite breaks"):
        room.plot_steps([0, math.inf], [1])


def test_a_slow_loop_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert (
        list(ck.progress("ab", "Quick")) == ["a", "b"] and capsys.readouterr().err == ""
    )
    monkeypatch.setattr(ck.progress.__module__ + ".QUIET_SECONDS", 0)
    assert (
        list(ck.progress("ab", "Slow")) == ["a", "b"]
        and "Slow: 0 of 2" in capsys.readouterr().err
    )


def test_the_carried_survey_is_what_its_script_makes():
    rng = np.random.default_rng(make_survey.SEED)
    text = make_survey.untidy_text(make_survey.simulated_women(rng), rng)
    assert room.example_survey().read_text(encoding="cp1252") == text
