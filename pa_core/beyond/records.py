"""Learning from a measured record of x and u."""

from typing import Any

import numpy as np

from .._geometry import Array
from .._validate import noise_bound, number
from ..sets import InconsistentData, UncertaintySet, as_set


def _column(values: Any, name: str, rows: int | None = None) -> Array:
    labels: Any = getattr(values, "index", None)
    column = []
    for row, value in enumerate(list(values)[:rows]):
        try:
            column.append(number(value, "the value"))
        except ValueError:
            label = f" (index {labels[row]})" if hasattr(labels, "name") and labels[row] != row else ""
            shown = repr(value) if type(value) is str else value
            raise ValueError(
                f"Row {row}{label} of {name} is {shown}, but each row needs a finite number. Correct it, or "
                "split the record there: dropping the row would join two steps that are not neighbours."
            ) from None
    return np.array(column)


def _steps(x: Any, u: Any) -> Array:
    """Rows (xₙ, uₙ, xₙ₊₁). As a table's column, u may have a last entry that nothing follows."""
    for name, values in (("x", x), ("u", u)):
        if np.array(values, dtype=object).ndim != 1:
            raise ValueError(f"{name} is not a single column. Give a list, a 1-D array or a pandas Series.")
    if len(x) < 2:
        raise ValueError(f"x has {len(x)} rows, but one step takes two states. Give a longer record.")
    if len(u) not in (len(x) - 1, len(x)):
        row, lacking = (len(u), "input") if len(u) < len(x) else (len(x), "state")
        raise ValueError(
            f"x has {len(x)} rows and u has {len(u)}, so row {row} has no {lacking}. "
            "Give as many inputs as states, or one fewer."
        )
    states = _column(x, "x")
    return np.column_stack([states[:-1], _column(u, "u", len(x) - 1), states[1:]])


def consistent_set(x: Any, u: Any, P0: UncertaintySet, eta: float) -> UncertaintySet:
    """The plants in P₀ that explain every step of the record with |w| ≤ η."""
    P, eta = as_set(P0, "P0"), noise_bound(eta)
    for row, (x_n, u_n, x_next) in enumerate(_steps(x, u).tolist()):
        try:
            P = P.update(x_n, u_n, x_next, eta)
        except InconsistentData as error:
            raise error._at(row, f"From row {row} to row {row + 1}") from None
    return P


def smallest_eta(x: Any, u: Any, P0: UncertaintySet) -> float:
    """The least η for which some plant in P₀ explains the record, rounded up in about the ninth digit."""
    steps, P = _steps(x, u), as_set(P0, "P0")

    def misfits(P: UncertaintySet) -> Array:
        return abs(steps[:, :2] @ P.vertices.T - steps[:, 2:]).max(axis=1)

    def shrink(P: UncertaintySet, eta: float) -> UncertaintySet:
        # The worst row first: a few clips then settle a record of any length.
        while (cut := P.update(*steps[misfits(P).argmax()], eta)) is not P:  # type: ignore[call-arg]
            P = cut
        return P

    low, high = 0.0, float(misfits(P).max())
    for _ in range(200):
        if high - low <= 1e-10 * high:
            break
        eta = (low + high) / 2
        try:
            P, high = shrink(P, eta), eta
        except InconsistentData:
            low = eta
    rounding = 1e-13 * float((abs(steps) @ [*abs(P.vertices).max(axis=0), 1]).max())
    return high * (1 + 1e-9) + rounding
