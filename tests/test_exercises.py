import re

import nbformat
import numpy as np
import pytest
import shapely

from pa_core import PALC, WRSF, UncertaintySet, greedy
from pa_core.course import check, hint, solution
from pa_core.course._kinds import Question, Task
from pa_core.course.exercises import EXERCISES
from pa_core.minmax import cost
from tools import LESSONS
from tools.labs import run_lesson

TASKS = [name for name, exercise in EXERCISES.items() if isinstance(exercise, Task)]


def used_by(lesson):
    return re.findall(
        r'^check\("(\w+)"', "\n".join(cell.source for cell in nbformat.read(lesson, 4).cells), re.M
    )


def test_each_exercise_is_in_one_lesson_and_each_lesson_has_enough():
    assert sorted(name for lesson in LESSONS for name in used_by(lesson)) == sorted(EXERCISES)
    assert all(len(used_by(lesson)) >= 3 and set(used_by(lesson)) & set(TASKS) for lesson in LESSONS)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_shown_solution_passes_when_pasted_into_its_lesson(lesson):
    for name in set(used_by(lesson)) & set(TASKS):
        names = dict(run_lesson(lesson)[1])
        exec(solution(name).code, names)
        assert check(name, names[EXERCISES[name].solution.__name__]).verdict == "Correct"


@pytest.mark.parametrize("name", EXERCISES)
def test_each_named_mistake_is_caught_and_named(name):
    exercise = EXERCISES[name]
    if isinstance(exercise, Question):
        assert check(name, exercise.answer).verdict == "Correct"
        wrong = exercise.mistakes.items()
    else:
        wrong = [(mistake, why) for why, mistake in exercise.mistakes.items()]
    for answer, why in wrong:
        feedback = check(name, answer)
        assert feedback.verdict == "Not quite" and why in feedback.text
        assert isinstance(exercise, Question) or "expected:" in feedback.code
    assert check(name, ...).verdict == "Not yet" and hint(name).text


def test_the_solutions_agree_with_the_package():
    def clip(polygon, *seen):
        return shapely.Polygon(UncertaintySet(polygon.exterior.coords).update(*seen).vertices)

    references = {
        "reachable": lambda corners, *rest: UncertaintySet(corners).reachable(*rest),
        "clip": clip,
        "margin": lambda corners: UncertaintySet(corners).margin,
        "wrsf": WRSF(),
        "cost": cost,
        "switch": lambda state, lambda_star, p: PALC(lambda_star, p)(state),
        "greedy": greedy,
    }
    assert {check(name, function).verdict for name, function in references.items()} == {"Correct"}


def test_a_stub_a_crash_and_a_missing_return():
    def stub(state):
        raise NotImplementedError

    def crash(state):
        print("got here")
        return state.p.gain

    assert check("wrsf", stub).verdict == "Not yet"
    feedback = check("wrsf", crash)
    assert (
        f"Line {crash.__code__.co_firstlineno + 2}, `return state.p.gain`, raised AttributeError"
        in feedback.text
    )
    assert "got here" in feedback.code
    assert "`return` missing" in check("wrsf", lambda state: None).text
    assert "must take (state)" in check("wrsf", lambda: 0).text and "must take" in check("wrsf", 3).text


@pytest.mark.parametrize(
    "result",
    ["<script>", np.nan, [1, [2]], {"a": 1}, 1j, pytest.param(10**400, id="huge"), shapely.Point(0, 0)],
)
def test_odd_answers_are_wrong_and_stay_text(result):
    for feedback in (
        check("margin", lambda c: result),
        check("clip", lambda *c: result),
        check("box", result),
    ):
        assert feedback.verdict == "Not quite" and "<script>" not in feedback._repr_html_()


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match="no exercise 'marign'.*margin"):
        hint("marign")
