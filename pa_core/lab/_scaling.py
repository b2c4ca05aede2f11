"""Lesson 03: scaling the start and the noise scales the run, and leaves the sets alone."""

from typing import Any

import numpy as np

from ..controllers import WRSF
from ..nature import Plant, uniform
from ..simulation import simulate
from ._controls import slider
from ._live import Lab, Values
from ._panel import Axis
from ._plots import nested, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import NARROW
from ._style import GREY, num

STEPS = 8


def draw(scene: Scene, v: Values) -> str:
    if v.alpha == 0:
        raise ValueError("α = 0 leaves no state and no noise, so there is nothing to compare. Move α off 0.")
    w = np.array([uniform(0, n) for n in range(STEPS)])
    base, run = (
        simulate(WRSF(), Plant(2.4, 0.85, list(s * w)), NARROW.P0, 3 * s, abs(s), STEPS) for s in (1, v.alpha)
    )
    scene.run = run
    scene["x"].view(steps_axis(STEPS), Axis("state x", -10, 10))
    scene["x"].line(range(STEPS + 1), base.x, GREY, "α = 1", marker="o", linestyle="--")
    trace(scene["x"], run.x, STEPS, "WRSF", "x₀, η and every w scaled")
    NARROW.show(scene["set"])
    nested(scene["set"], run.sets)
    return (
        f"The peak is {num(run.peak)}, which is {num(run.peak / base.peak)} times the grey run’s. "
        f"The last margin is {num(run.margins[-1])}; the grey run’s is {num(base.margins[-1])}."
    )


def scaling_lab(**start: Any) -> Lab:
    """The scaling lemma and its corollary."""
    controls = {"alpha": slider("scale α", 2, -3, 3, 0.1, width=584)}
    return Lab("scaling", Layout(("x x x set set",), 340), draw, controls, start)
