"""Lesson 01: clipping, step by step."""

from typing import Any

import numpy as np

from ..simulation import simulate
from ._controls import choice, toggle
from ._live import Lab, Values
from ._plots import learning, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import WIDE, eta_slider, noise_controls, problem, step_slider
from ._style import num, sub

STEPS = 8
GAINS = {"two gains, −1 and −7": (-1, -7), "one gain, −1": (-1, -1), "no input": (0, 0)}


def draw(scene: Scene, v: Values) -> str:
    P0, nature = problem(scene, v, WIDE)
    gains = GAINS[v.experiment]
    scene.run = run = simulate(lambda state: gains[state.n % 2] * state.x, nature, P0, 1, v.eta, STEPS)
    n = min(v.n, len(run.u))
    scene["x"].view(steps_axis(STEPS), size_axis("state x", run.x))
    trace(scene["x"], run.x, n, "yours", "state")
    learning(scene["set"], run, n, v.follow)
    (a_low, a_high), (b_low, b_high) = np.round([run.sets[n].a_range, run.sets[n].b_range], 9)
    return f"In P{sub(n)}, a is between {num(a_low)} and {num(a_high)}, and b between {num(b_low)} and {num(b_high)}."


def clipping_lab(**start: Any) -> Lab:
    """The set, as strip after strip cuts it."""
    controls = {
        **step_slider(STEPS, 2),
        "experiment": choice("experiment", next(iter(GAINS)), list(GAINS)),
        **eta_slider(),
        **WIDE.plant(2, 0.5),
        **noise_controls("random"),
        **WIDE.corners(),
        "follow": toggle("follow the set"),
    }
    return Lab("clipping", Layout(("x x set set set",)), draw, controls, start, drag_plant=True)
