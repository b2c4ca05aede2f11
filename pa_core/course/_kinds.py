"""The two kinds of exercise."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Question(NamedTuple):
    """The answer is a number, or the letter of an option."""

    hint: str
    answer: float | str
    why: str
    mistakes: dict[Any, str]  # a wrong answer -> what probably led to it


class Task(NamedTuple):
    """The answer is a function, which must agree with the solution on every case."""

    hint: str
    solution: Callable[..., Any]
    cases: list[tuple]  # simplest first, because the first failure is the one shown
    mistakes: dict[str, Any]  # what went wrong -> a function that goes wrong that way
    tolerance: float = 1e-6
