"""Input checks. Each message names the value, the rule and the remedy."""

from numbers import Integral, Real
from typing import Any

import numpy as np

LARGEST = 1e100  # products of three such numbers still fit in a float


def number(value: Any, name: str, largest: float = LARGEST) -> float:
    if type(value) is not float:
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]
        if isinstance(value, bool) or not isinstance(value, Real):
            raise ValueError(f"{name} is {value!r}, but it must be one real number. Give a float or an int.")
    if value != value:
        raise ValueError(f"{name} is NaN, but it must be a number. Look for missing data or a 0/0.")
    if abs(value) > largest:
        raise ValueError(f"{name} is {value}, but its size must be at most {largest:g}. Use larger units.")
    return float(value)


def count(value: Any, name: str, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise ValueError(f"{name} is {value!r}. Give a whole number from {low:,} to {high:,}.")
    return int(value)


def noise_bound(eta: Any) -> float:
    eta = number(eta, "η")
    if eta < 0:
        raise ValueError(f"η is {eta:g}, but it bounds |w|, so η ≥ 0. Use η = 0 for no noise.")
    return eta


def player(value: Any, name: str, example: str) -> None:
    if isinstance(value, type):
        raise ValueError(f"{name} is the class {value.__name__}. Make one first: {value.__name__}(...).")
    if not callable(value):
        raise ValueError(f"{name} is {value!r}, but it must be callable. Give a function, or {example}.")


def tuning(lambda_star: Any, p: Any, switching: bool) -> tuple[float, float]:
    """PAL needs λ* > 1/p. A controller that switches also needs λ* < 1 − 1/p."""
    lambda_star, p = number(lambda_star, "λ*"), number(p, "p")
    rule = "1/p < λ* < 1 − 1/p" if switching else "λ* > 1/p"
    least_p = 2 if switching else 0
    if p <= least_p:
        raise ValueError(f"p is {p:g}, but {rule} needs p > {least_p}. Raise p.")
    # A value within rounding of an end counts as on it: 0.1 + 0.2 is no more than 0.3.
    if lambda_star * p <= 1 + 1e-12:
        remedy = f"Raise λ* above {1 / p:.3g}, or raise p."
    elif switching and (1 - lambda_star) * p <= 1 + 1e-12:
        remedy = f"Lower λ* below {1 - 1 / p:.3g}, or raise p."
    else:
        return lambda_star, p
    raise ValueError(f"λ* = {lambda_star:g} with p = {p:g} breaks the rule {rule}. {remedy}")
