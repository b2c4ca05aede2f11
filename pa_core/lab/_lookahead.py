"""Lesson 03: one round of the game, as the decomposition theorem sees it."""

from typing import Any

import numpy as np

from ..bounds import v_rsf
from ..minmax import worst_outcome
from ._controls import slider
from ._live import Lab, Values
from ._panel import Axis
from ._plots import nested, strip
from ._scene import Layout, Scene
from ._setup import NARROW
from ._style import INK, SET, colour, num, round_up

X0, ETA = 0.5, 1


def draw(scene: Scene, v: Values) -> str:
    P0, panel = NARROW.P0, scene["cost"]
    low, high = P0.reachable(X0, v.u, ETA)
    outcomes = np.sort(np.r_[np.linspace(low, high, 41), worst_outcome(X0, v.u, P0, ETA)[1]])
    later = [v_rsf(x1, P0.update(X0, v.u, x1, ETA), ETA) for x1 in outcomes]
    x1 = low + (high - low) * v.share / 100
    P1 = P0.update(X0, v.u, x1, ETA)

    middle, half = (low + high) / 2, round_up(0.55 * (high - low), (1, 2, 3, 5))
    middle = round(2 * middle / half) * half / 2
    panel.view(Axis("nature’s reply x₁", middle - 1.25 * half, middle + 1.25 * half), Axis("peak", 0, 11.5))
    panel.line(outcomes, abs(outcomes), SET, "now: |x₁|", linestyle="--")
    panel.line(outcomes, later, colour("RSF"), "later: RSF’s promise on P₁", linewidth=3)
    panel.dots(x1, max(abs(x1), v_rsf(x1, P1, ETA)), INK, "the larger, at this reply")
    NARROW.show(scene["set"])
    nested(scene["set"], [P0, P1], "P₀, and P₁ (lighter)")
    strip(scene["set"], X0, v.u, x1, ETA, "strip")
    return (
        f"The reply x₁ = {num(x1)} costs {num(abs(x1))} now and at most {num(v_rsf(x1, P1, ETA))} later. "
        f"Over all replies to u₀ = {num(v.u)}, the highest cost is {num(max(*later, -low, high))}."
    )


def lookahead_lab(**start: Any) -> Lab:
    """Pick an input, then nature's reply, and see the cost now and the cost later."""
    controls = {"u": slider("input u₀", -1, -7, 7, 0.1), "share": slider("reply, %", 50, 0, 100, 1)}
    return Lab("one round ahead", Layout(("cost cost cost set set",), 400), draw, controls, start)
