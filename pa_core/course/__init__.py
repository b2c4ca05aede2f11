"""Exercises that answer back: check(name, answer), hint(name) and solution(name)."""

from ._checker import check, hint, solution

__all__ = ["check", "hint", "solution"]
