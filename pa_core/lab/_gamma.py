"""Lesson 04: the three γ bounds, on the sets of one SRSF run."""

from typing import Any

import numpy as np

from ..bounds import gammas
from ..controllers import SRSF
from ..simulation import simulate
from ._live import Lab, Values
from ._plots import learning, probes, size_axis, steps_axis
from ._scene import Layout, Scene
from ._setup import NARROW, narrow_controls, problem
from ._style import colour, num

STEPS = 8


def draw(scene: Scene, v: Values) -> str:
    P0, nature = problem(scene, v, NARROW)
    scene.run = run = simulate(SRSF(), nature, P0, v.x0, v.eta, STEPS)
    bounds, panel = gammas(v.x0, run.sets, v.eta), scene["x"]
    panel.view(steps_axis(STEPS), size_axis("size |x|", bounds.rsf * (1 - 1e-9), signed=False))
    for who, gamma, width in zip(("RSF", "WRSF", "SRSF"), bounds, (7, 4.5, 2), strict=True):
        panel.line(np.arange(v.n + 1), gamma[: v.n + 1], colour(who), f"γ for {who}", linewidth=width)
    panel.dots(np.arange(v.n + 1), abs(run.x[: v.n + 1]), colour("SRSF"), "|x| under SRSF", marker="^")
    learning(scene["set"], run, v.n)
    probed = ", ".join(map(str, probes(run)))
    rsf, wrsf, srsf = (num(gamma[v.n]) for gamma in bounds)
    return (
        f"At step {v.n}, |x| = {num(abs(run.x[v.n]))}, and the bounds are {srsf} (SRSF) ≤ {wrsf} (WRSF) ≤ {rsf} "
        f"(RSF). SRSF {'probes at n = ' + probed if probed else 'never probes in this run'}."
    )


def gamma_lab(**start: Any) -> Lab:
    """The ordering theorem."""
    controls = narrow_controls(0.5, STEPS, (2.3, 0.9), "random")
    return Lab("three bounds", Layout(("x x x set set",)), draw, controls, start, drag_plant=True)
