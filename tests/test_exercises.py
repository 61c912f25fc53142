import math
from itertools import chain

import numpy as np
import pandas as pd
import pytest
import sympy

import coursekit as ck
from coursekit.classroom import Exercises
from coursekit.classroom.exercises import derivations, evaluator, questions
from coursekit.classroom.exercises.derivations import Derivation
from coursekit.classroom.exercises.questions import Choice, Function, Number, Table
from coursekit.papers import hoem1984
from tools.exercises.__main__ import generated
from tools.exercises.masters import read_master, without_solution

CHAPTERS = range(1, 11)
QUESTIONS = dict(chain.from_iterable(Exercises(c)._questions.items() for c in CHAPTERS))


def of_kind(kind):
    return pytest.mark.parametrize(
        "name", [n for n, q in QUESTIONS.items() if isinstance(q, kind)]
    )


def check(name, answer, seed=0):
    return Exercises(int(name.split(".")[0]), seed=seed).check(name, answer)


@pytest.fixture
def in_process(monkeypatch):
    """Saves starting Python for each of our own formulas, which cannot hang."""
    monkeypatch.setattr(
        derivations,
        "_evaluate",
        lambda steps, points: [evaluator.values_at(s, points) for s in steps],
    )


def run_master(chapter, seed, edit=lambda source: source):
    space = {}
    for cell in read_master(chapter, seed).notebook.cells:
        if cell.cell_type == "code":
            exec(edit(cell.source), space)
    return space["sheet"].report()["status"]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_generated_files_are_current(chapter):
    for path, text in generated(chapter).items():
        assert path.read_text(encoding="utf-8") == text, "Stale: run make exercises."
        assert "SOLUTION" not in text and "{{" not in text.replace("{{{", "")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_each_chapter_has_its_share_of_help(chapter):
    exercises = read_master(chapter).exercises
    assert [e.name for e in exercises] == list(Exercises(chapter)._questions)
    assert len(exercises) >= 6
    assert sum(isinstance(e.question, Derivation) for e in exercises) >= 2
    for exercise in exercises:
        hints = (
            [s.hints for s in exercise.question.steps]
            if isinstance(exercise.question, Derivation)
            else [exercise.hints]
        )
        assert min(map(len, hints)) >= 2 and len(exercise.text("solution").split()) > 15


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_solutions_pass_with_fresh_numbers_and_blanks_stay_open(chapter, in_process):
    assert set(run_master(chapter, seed=chapter)) == {"right"}
    assert set(run_master(chapter, seed=0, edit=without_solution)) == {"open"}


@pytest.mark.parametrize("name", QUESTIONS)
def test_no_blank_or_nonsense_passes(name, in_process):
    for answer in (
        None,
        ...,
        "",
        [],
        0,
        math.nan,
        True,
        pd.DataFrame(),
        lambda *a: None,
        [0] * 3,
        {},
    ):
        assert not check(name, answer).passed


@of_kind(Number)
def test_numbers_for_many_seeds(name):
    question, seen = QUESTIONS[name], set()
    for seed in range(40):
        right, mistakes = question.answers(
            Exercises(int(name.split(".")[0]), seed=seed).given(name)
        )
        seen.add(right)
        assert check(name, float(f"{right:.3g}"), seed).passed
        assert not check(name, 1.01 * right, seed).passed
        for message, value in mistakes.items():
            assert check(name, float(f"{value:.3g}"), seed).message == message
    assert len(seen) > 15


@of_kind(Choice)
def test_choices(name):
    question = QUESTIONS[name]
    for letter, reply in question.replies.items():
        feedback = check(name, f" ({letter.upper()})")
        assert (
            feedback.passed == (letter == question.right) and reply in feedback.message
        )


@of_kind(Table)
def test_tables(name):
    right, mistakes = QUESTIONS[name].solve()
    assert check(name, right.iloc[::-1].assign(extra=1)).passed
    for message, table in mistakes.items():
        assert check(name, table).message == message
    right.iloc[1, 0] += 1
    assert f"row {right.index.tolist()[1]!r}" in check(name, right).message


@of_kind(Function)
def test_functions(name):
    for message, function in QUESTIONS[name].mistakes.items():
        assert check(name, function).message == message
    assert "ZeroDivisionError" in check(name, lambda *a: 1 / 0).message


@of_kind(Derivation)
def test_each_named_slip_in_a_derivation_gets_its_message(name, in_process):
    question = QUESTIONS[name]
    right = [question.parse(step.expression) for step in question.steps]
    assert check(name, [sympy.expand(step) for step in right]).passed
    for k, step in enumerate(question.steps):
        for message, text in {
            "fails at": f"1.001*({step.expression})",
            **step.mistakes,
        }.items():
            feedback = check(name, [*right[:k], question.parse(text), *right[k + 1 :]])
            assert not feedback.passed
            assert (
                f"Step {k + 1} fails at" in feedback.message
                and message in feedback.message
            )


def test_hints_move_on_and_own_symbols_serve():
    sheet, (a, t) = Exercises(1), sympy.symbols("a t")
    first, second = (
        sheet.check("1.5", [sympy.Integral(a * t, (t, 0, t)), ..., ...]).message
        for _ in range(2)
    )
    hints = QUESTIONS["1.5"].steps[1].hints
    assert first == f"Step 1 is right. Step 2 is still open. Hint: {hints[0]}"
    assert second.endswith(hints[1])
    assert "uses z" in sheet.check("1.5", [sympy.Symbol("z"), 1, 1]).message
    assert "no quotes" in sheet.check("1.5", ["a*t**2/2", 1, 1]).message


def test_a_log_likelihood_may_differ_by_a_constant(in_process):
    D, E, mu = Exercises(1).symbols("1.4")
    assert check(
        "1.4", [D * sympy.log(mu * E) - E * mu, D / mu - E, D / E, D / E**2]
    ).passed


def test_no_check_hangs(monkeypatch):
    monkeypatch.setattr(derivations, "SECONDS", 3)
    monkeypatch.setattr(questions, "FUNCTION_SECONDS", 0.1)
    tower = sympy.Pow(9, sympy.Pow(9, 9**9, evaluate=False), evaluate=False)
    assert "could not be evaluated in time" in check("1.5", [tower, 1, 1]).message

    def forever(*arguments):
        while True:
            math.sqrt(2)

    assert "did not finish" in check("1.7", forever).message


def step(name, number, **values):
    return float(
        QUESTIONS[name]
        .parse(QUESTIONS[name].steps[number - 1].expression)
        .subs(
            {s: values[s.name] for s in QUESTIONS[name].symbols() if s.name in values}
        )
    )


def cells(events, exposure, **columns):
    return pd.DataFrame({"events": events, "exposure": exposure, **columns})


def away(start, length):
    return ck.Interruption(ck.TabulatedDuration.exactly(start), length)


def test_the_derivations_end_in_what_coursekit_computes():
    exactly, forever = ck.TabulatedDuration.exactly, [0, math.inf]
    one_rate = ck.fit_rates(cells([7], [90]), "1")
    decrements = ck.DecrementTable.from_probabilities([0, 3], {"M": [0.3], "S": [0.2]})
    tied = ck.DecrementTable.from_rates([0, 1, 3], {"M": [0.2, 0.1], "S": [0.12, 0.12]})
    union = hoem1984.Union(
        0.06, 0.008, ck.Piecewise(forever, [0.1]), ck.Piecewise(forever, [0.1])
    )
    hoem = {"m": 0.06, "b": 0.008, "f": 0.1, "v": 7.5, "tau": 24}
    stacked = ck.fit_rates(cells([9, 20], 800, cause=["m", "c"]), "cause")
    switch = ck.Piecewise([0, 10, math.inf], [0.01, 0.2])
    wait = ck.fit_waiting_time(
        [0, 4, math.inf], [40, 60], interruption=away(0, exactly(1)), sterile=0
    )
    cured = ck.fit_waiting_time([0, 1, 2, math.inf], [40, 20, 40])
    mixture, weibull = (
        ck.Mixture([0.3, 0.02], [0.2, 0.8]),
        ck.Weibull(shape=1.5, rate=0.1),
    )
    mixed = {"p": 0.2, "a": 0.3, "b": 0.02, "u": 3, "t": 8}
    gamma = {"c": 1.5, "k": 0.1**1.5, "v": 2, "t": 6}
    two = ck.fit_rates(cells([5, 2], [100, 80], g=["a", "b"]), "g")
    rare = pd.DataFrame({"t": 1.0, "e": np.arange(10**6) < 20, "w": 2.5})
    pairs = [
        (step("1.4", 3, D=7, E=90), one_rate.predict()["rate"].item()),
        (step("1.4", 4, D=7, E=90), one_rate.predict()["se"].item() ** 2),
        (
            step("1.5", 3, a=0.02),
            ck.Weibull(shape=2, rate=0.1).inverse_cumulative(math.log(2)),
        ),
        (step("2.4", 3, q_M=0.3, q_S=0.2, w=3), decrements.rates["S"].item()),
        (step("2.4", 4, q_M=0.3, q_S=0.2), decrements.single_decrement()["S"].item()),
        (step("2.5", 3, mu_1=0.2, mu_2=0.1, mu_S=0.12), tied.at(3)["S"].item()),
        (
            step("3.4", 3, D_1=5, D_2=2, E_1=100, E_2=80, a_1=0.1, a_2=0.3),
            ck.fit_rates(cells([5, 2], [10, 24]), "1").predict()["rate"][0],
        ),
        (
            step("3.5", 3, E=50, mu=0.04) + step("3.5", 2, D=4, E=50, mu=0.04),
            ck.fit_rates(cells([0, 4], 50), "1").deviance,
        ),
        (step("4.4", 2, **hoem), union.numerical(24)["p1"].item()),
        (
            step("4.4", 3, **hoem),
            ck.SemiMarkov({(0, 1): 0.06, (0, 3): 0.008, (1, 2): 0.068})
            .at(24)[1]
            .item(),
        ),
        (step("4.5", 3, **hoem), union.closed_form(24)["beta2"].item()),
        (step("5.4", 4, D_1=9, D_2=20, E=800), stacked.loglik),
        (
            step("5.5", 3, a=0.01, r=20, u=10, t=13),
            switch.hazard(13) * switch.survival(13),
        ),
        (
            step("6.4", 4, mu=0.4, y=1, t=4),
            ck.WaitingTime(0.4, away(0.5, exactly(1))).cdf(4),
        ),
        (
            1 - math.exp(-0.4 * (4 - step("6.5", 3, mu=0.4, c=2))),
            ck.WaitingTime(0.4, away(0, ck.TabulatedDuration([0, 2], [1, 0]))).cdf(4),
        ),
        (step("7.4", 4, n=40, N=100, t=4, y=1), wait.params["rate"]),
        (
            step("7.4", 3, mu=wait.params["rate"], N=100, t=4, y=1),
            wait.se["rate"] ** -2,
        ),
        (
            step("7.5", 3, n=60, N=100, G=1 - math.exp(-2 * cured.params["rate"])),
            cured.params["sterile"],
        ),
        (step("8.4", 3, **mixed), mixture.hazard(8)),
        (step("8.4", 4, **mixed), np.diff(mixture.hazard([0, 1e-6])).item() / 1e-6),
        (step("8.5", 3, c=1.8, lam=0.01), ck.LogLogistic(shape=1.8, rate=0.01).peak),
        (
            ck.LogLogistic(shape=1.5, rate=step("9.4", 3, **gamma), level=0.5).hazard(
                6
            ),
            ck.GammaMixture(weibull, 2).hazard(6),
        ),
        (
            step("9.5", 2, **mixed),
            mixture.hazard(8) * mixture.survival(8) / mixture.survival(3),
        ),
        (step("10.4", 3, D=7, D_1=2, E_0=100, E_1=80, r=0.5), two.loglik),
        (
            step("10.5", 3, D=20),
            ck.nelson_aalen(ck.Spells(rare, exit="t", event="e", weights="w"))
            .at(1)
            .eval("se / cumulative_hazard")
            .item()
            ** 2
            / (1 - 2e-5),
        ),
    ]
    for derived, computed in pairs:
        assert derived == pytest.approx(computed, rel=1e-5)
