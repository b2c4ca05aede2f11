"""Lesson 07: the peak that nature can force in two steps, whatever the first input."""

from typing import Any

import numpy as np

from ..beyond.limits import REPLIES, forced_peak, one_step
from ._controls import slider
from ._live import Lab, Values
from ._panel import Axis
from ._scene import Layout, Scene
from ._setup import WIDE
from ._style import ALARM, INK, SET, num

INPUTS = np.linspace(-3, 3, 41)


def floor_lab(**start: Any) -> Lab:
    """The argument behind the lower bound, on the wide box from x₀ = 1."""
    P0 = WIDE.P0
    forced = [forced_peak(1, P0, 1, u, u) for u in INPUTS]

    def draw(scene: Scene, v: Values) -> str:
        x1 = np.linspace(*P0.reachable(1, v.u, 1), REPLIES)
        x2 = np.array([one_step(x, P0.update(1, v.u, x, 1), 1) for x in x1])
        peaks = np.maximum(abs(x1), x2)
        scene["reply"].view(Axis("nature’s reply x₁", -14, 14), Axis("peak", 0, 25))
        scene["reply"].line(x1, abs(x1), SET, "|x₁|", linestyle="--")
        scene["reply"].line(x1, x2, SET, "forced next: λ(P₁)|x₁| + η")
        scene["reply"].dots(x1[peaks.argmax()], peaks.max(), INK, "nature’s best reply")
        scene["input"].view(Axis("first input u₀", -3, 3), Axis("peak", 0, 25))
        scene["input"].line(INPUTS, forced, ALARM, "its peak, for each u₀", linewidth=3)
        scene["input"].dots(v.u, peaks.max(), INK)
        return (
            f"After u₀ = {num(v.u)}, nature can reply x₁ = {num(x1[peaks.argmax()])}, and force a peak of "
            f"{num(peaks.max())} by step 2, whatever u₁ is."
        )

    controls = {"u": slider("input u₀", 1.5, -3, 3, 0.05, width=584)}
    return Lab("the floor", Layout(("reply input",), 380), draw, controls, start)
