"""Compares an answer with the solution, and names the likely mistake."""

import ast
import html
import inspect
import io
from collections.abc import Callable
from contextlib import redirect_stdout
from copy import deepcopy
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import shapely

from .._blame import blame
from ._kinds import Question, Task
from .exercises import EXERCISES

COLOURS = {"Correct": "#009E73", "Not quite": "#D55E00"}


@dataclass(frozen=True, repr=False)
class Feedback:
    verdict: str
    text: str
    code: str = ""

    def __repr__(self) -> str:
        return f"{self.verdict}. {self.text}\n{self.code}".strip()

    def _repr_html_(self) -> str:
        code = f'<pre style="white-space:pre-wrap">{html.escape(self.code)}</pre>' if self.code else ""
        return (
            f'<div style="border-left:5px solid {COLOURS.get(self.verdict, "#888")};padding:4px 10px">'
            f"<b>{self.verdict}.</b> {html.escape(self.text)}{code}</div>"
        )


def _exercise(name: str) -> Question | Task:
    if not isinstance(name, str) or name not in EXERCISES:
        raise ValueError(f"There is no exercise {name!r}. Use one of: {', '.join(EXERCISES)}.")
    return EXERCISES[name]


def hint(name: str) -> Feedback:
    """A nudge in the right direction."""
    return Feedback("Hint", _exercise(name).hint)


def solution(name: str) -> Feedback:
    """The worked answer."""
    exercise = _exercise(name)
    if isinstance(exercise, Question):
        return Feedback("Solution", f"The answer is {exercise.answer!r}. {exercise.why}")
    tree = ast.parse(inspect.getsource(exercise.solution))
    for node in ast.walk(tree):  # a lesson need not have imported the names in the annotations
        if isinstance(node, ast.arg):
            node.annotation = None
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
    return Feedback("Solution", "One way to write it:", ast.unparse(tree))


def check(name: str, answer: Any) -> Feedback:
    """Judge a number, a letter or a function."""
    exercise = _exercise(name)
    help_ = f'For help, run hint("{name}") or solution("{name}") in a new cell.'
    try:
        if answer is ... or answer is None:
            raise NotImplementedError
        if isinstance(exercise, Question):
            return _ask(exercise, answer, help_)
        return _run(exercise, answer, help_)
    except NotImplementedError:
        return Feedback("Not yet", f"Write your answer, and run this cell again. {help_}")


def _ask(question: Question, answer: Any, help_: str) -> Feedback:
    if isinstance(question.answer, str):
        letters = sorted([question.answer, *question.mistakes])
        answer = str(answer).strip().strip("()").lower()
        if answer not in letters:
            return Feedback("Not quite", f"Give one of {', '.join(map(repr, letters))}, with its quotes.")
    elif not isinstance(answer, Real):
        return Feedback("Not quite", f"The answer is one number, without quotes, but you gave {answer!r}.")

    def means(value: float | str) -> bool:
        return answer == value if isinstance(value, str) else _same(answer, value, 0.01)

    if means(question.answer):
        return Feedback("Correct", question.why)
    if not isinstance(question.answer, str) and _same(answer, question.answer, 0.035):
        return Feedback("Not quite", "That is close. Give it to three digits.")
    return Feedback(
        "Not quite", next((why for wrong, why in question.mistakes.items() if means(wrong)), help_)
    )


def _run(task: Task, function: Any, help_: str) -> Feedback:
    names = list(inspect.signature(task.solution).parameters)
    try:
        inspect.signature(function).bind(*names)
    except (TypeError, ValueError):
        return Feedback(
            "Not quite", f"Pass the function itself, without (). It must take ({', '.join(names)})."
        )

    results, failure = [], ""
    for case in task.cases:
        given = "".join(f"{name} = {_show(value)}\n" for name, value in zip(names, case, strict=True))
        try:
            with redirect_stdout(printed := io.StringIO()):
                results.append(function(*deepcopy(case)))
        except NotImplementedError:
            raise
        except Exception as error:
            return Feedback("Not quite", f"Your code stopped. {blame(error)}", given + printed.getvalue())
        expected = task.solution(*case)
        if not failure and not _same(results[-1], expected, task.tolerance):
            failure = (
                f"{given}{printed.getvalue()}yours:    {_show(results[-1])}\nexpected: {_show(expected)}"
            )
    if not failure:
        return Feedback("Correct", f"Your function passes all {len(task.cases)} cases.")

    def behaves_like(mistake: Callable[..., Any]) -> bool:
        return all(
            _same(got, mistake(*case), task.tolerance) for got, case in zip(results, task.cases, strict=True)
        )

    if all(result is None for result in results):
        return Feedback("Not quite", "Your function returns nothing. Is a `return` missing?", failure)
    likely = next((why for why, mistake in task.mistakes.items() if behaves_like(mistake)), None)
    return Feedback(
        "Not quite", f"Likely cause: {likely}" if likely else f"This case fails. {help_}", failure
    )


def _same(got: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, shapely.Geometry):
        if not isinstance(got, shapely.Geometry) or not got.is_valid:
            return False
        if got.area + expected.area < tolerance:  # lines have no area to compare
            return True
        return bool(got.symmetric_difference(expected).area <= tolerance)
    try:
        got = np.asarray(got, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return False
    return got.shape == np.shape(expected) and bool(np.allclose(got, expected, rtol=tolerance, atol=1e-9))


def _show(value: Any) -> str:
    if isinstance(value, shapely.Geometry):
        return shapely.to_wkt(value, rounding_precision=3)
    if isinstance(value, tuple):
        return f"({', '.join(map(_show, value))})"
    return f"{value:.6g}" if isinstance(value, float) else f"{value!r:.300}"
