"""The code exercises of chapters 12 and 13, against programs that a student might write.

The right ones are written differently from the worked solutions. Each wrong one is the
first right one with one slip, given as the text to replace and its replacement.
"""

from inspect import cleandoc

import numpy as np
import pandas as pd
import pytest

import coursekit as ck
from coursekit.classroom.exercises.kinds import Function, Table
from coursekit.papers import botswana
from tests.exercises.helpers import EXERCISES, check

RIGHT, WRONG = {}, {}

RIGHT["12.6"] = [
    """
    def answer(times, events, first):
        surprises, variances = [], []
        for t in sorted(set(times[events == 1])):
            risk = times >= t
            now = (times == t) * events
            n, m, d = risk.sum(), first @ risk, now.sum()
            surprises.append(first @ now - d * m / n)
            variances.append(d * m * (n - m) / n**2 * (n - d) / max(n - 1, 1))
        return sum(surprises) ** 2 / sum(variances)
    """,
    """
    def answer(times, events, first):
        frame = pd.DataFrame({"t": times, "d": events, "g": first})
        return ck.log_rank(ck.Spells(frame, exit="t", event="d"), by="g").statistic
    """,
]
WRONG["12.6"] = [
    (" * (n - d) / max(n - 1, 1)", ""),
    ("max(n - 1, 1)", "n"),
    ("max(n - 1, 1)", "(n - 1)"),
    ("sorted(set(times[events == 1]))", "times[events == 1]"),
    ("sorted(set(times[events == 1]))", "range(1, 30)"),
    ("times >= t", "times > t"),
    ("times >= t", "(times > t) | (times == t) & (events == 1)"),
    ("times >= t", "(times >= t) & (events == 1)"),
    ("times >= t", "np.arange(len(times)) >= np.argmax(times == t)"),
    ("(times == t) * events", "(times == t) * 1"),
    ("now.sum()", "1"),
    ("d * m / n)", "d * first.mean())"),
    ("d * m * (n - m) / n**2", "d * m / n"),
    ("sum(surprises) ** 2", "sum(s**2 for s in surprises)"),
    ("sum(surprises) ** 2", "sum(map(abs, surprises)) ** 2"),
    ("** 2 / sum(variances)", "/ sum(variances) ** 0.5"),
]

RIGHT["12.7"] = [
    """
    women, answer = botswana.women(), pd.Series(dtype=float)
    for level, part in women.groupby("schooling", observed=True):
        wed = part["agefm"] < part["age"]
        part = part.assign(d=wed, t=(part["agefm"] + 0.5).where(wed, part["age"]))
        curve = ck.kaplan_meier(ck.Spells(part, exit="t", event="d"))
        married = 1 - curve.at(np.arange(26))["survival"]
        answer[level] = np.trapezoid(married)
    """
]
WRONG["12.7"] = [
    (" + 0.5", ""),
    ('< part["age"]', '<= part["age"]'),
    ('wed, part["age"])', 'wed, part["age"] + 0.5)'),
    ('wed, part["age"])', "wed, 50)"),
    ("botswana.women()", 'botswana.women().dropna(subset="agefm")'),
    ("botswana.women()", 'botswana.women().query("age >= 25")'),
    ("botswana.women()", 'botswana.women().eval("agefm = agefbrth")'),
    ("arange(26)", "arange(25)"),
    ("1 - curve", "curve"),
    ("np.trapezoid(married)", "married.sum()"),
    ("np.trapezoid(married)", "married.iloc[-1]"),
]

RIGHT["13.6"] = [
    """
    def answer(beta, times, events, x):
        total = 0
        for t in np.unique(times):
            now = (times == t) & (events == 1)
            risk = times >= t
            total += beta * x[now].sum() - now.sum() * np.log(np.exp(beta * x)[risk].sum())
        return total
    """,
    """
    def answer(beta, times, events, x):
        order = np.argsort(times)
        later = np.cumsum(np.exp(beta * x[order])[::-1])[::-1]
        return events @ (beta * x - np.log(later[np.searchsorted(times[order], times)]))
    """,
]
WRONG["13.6"] = [
    ("times >= t", "times > t"),
    ("times >= t", "times <= t"),
    ("times >= t", "times > 0"),
    ("times >= t", "(times > t) | now"),
    ("times >= t", "(times >= t) & (events == 1)"),
    ("times >= t", "np.arange(len(times)) >= np.argmax(times == t)"),
    (" & (events == 1)", ""),
    ("np.unique(times)", "times"),
    ("np.unique(times)", "np.unique(times.astype(int))"),
    ("now.sum() *", "now.any() *"),
    ("np.exp(beta * x)", "np.exp(beta * (x > 0))"),
    ("np.exp(beta * x)", "(np.exp(beta) * x)"),
    ("[risk].sum()", "[risk].mean()"),
    ("np.log(", "np.log10("),
    ("return total", "return -total"),
    ("return total", "return total / events.sum()"),
]

RIGHT["13.7"] = [
    """
    women, answer = botswana.first_events().frame, pd.Series(dtype=float)
    for cause in ["marriage", "birth"]:
        rows = women.assign(d=women["event"] == cause)
        spells = ck.Spells(rows, exit="exit", event="d")
        fit = ck.fit_cox(spells, "urban", strata="schooling")
        answer[cause] = fit.relative_risks().loc["urban", "relative_risk"]
    """,
    """
    from statsmodels.duration.hazard_regression import PHReg

    women, answer = botswana.first_events().frame, pd.Series(dtype=float)
    for cause in ["birth", "marriage"]:
        model = PHReg(
            women["exit"],
            women[["urban"]],
            women["event"] == cause,
            strata=women["schooling"].cat.codes,
            ties="efron",
        )
        answer[cause] = np.exp(model.fit().params[0])
    """,
]
WRONG["13.7"] = [
    (', strata="schooling"', ""),
    ('"urban", strata="schooling"', '"urban + schooling"'),
    ('"urban", strata="schooling"', '"urban + educ"'),
    ('strata="schooling"', 'strata="schooling", ties="breslow"'),
    ("== cause", '!= "censored"'),
    (" == cause", '.isin([cause, "same age"])'),
    ("Spells(rows,", "Spells(rows.query(\"d or event == 'censored'\"),"),
    ('relative_risks().loc["urban", "relative_risk"]', 'params["urban"]'),
]


def verdict(name, program):
    names = {"np": np, "pd": pd, "ck": ck, "botswana": botswana}
    exec(program, names)
    return check(name, names["answer"])


def cases(programs):
    each = [
        pytest.param(name, program, id=f"e{name}_{k}")
        for name, found in programs.items()
        for k, program in enumerate(found)
    ]
    return pytest.mark.parametrize(("name", "program"), each)


def test_every_code_exercise_of_the_two_chapters_is_tried():
    coded = {
        name
        for name, exercise in EXERCISES.items()
        if isinstance(exercise, Function | Table) and name[:3] in ("12.", "13.")
    }
    assert coded == RIGHT.keys() == WRONG.keys()


@cases(RIGHT)
def test_a_right_program_passes_however_it_is_written(name, program):
    feedback = verdict(name, cleandoc(program))
    assert feedback.passed, feedback.message


@cases(WRONG)
def test_one_slip_is_refused(name, program):
    right, (old, new) = cleandoc(RIGHT[name][0]), program
    assert right.count(old) == 1
    assert not verdict(name, right.replace(old, new)).passed
