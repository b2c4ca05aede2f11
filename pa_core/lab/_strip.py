"""Lesson 01: the strip that one observation leaves."""

import math
from typing import Any

from ._controls import slider
from ._live import Lab, Values
from ._panel import Axis
from ._plots import bar, nested, size_axis, strip
from ._scene import Layout, Scene
from ._setup import WIDE, eta_slider, problem
from ._style import INK, num


def draw(scene: Scene, v: Values) -> str:
    if v.eta == 0:
        scene.idle["w"] = "at η = 0 there is no noise"
    P0, _ = problem(scene, v, WIDE)
    x_next = v.a * v.x + v.b * v.u + v.w * v.eta
    nested(scene["set"], [P0, P0.update(v.x, v.u, x_next, v.eta)], "P₀, and what is left (lighter)")
    strip(scene["set"], v.x, v.u, x_next, v.eta, "strip")

    low, high = P0.reachable(v.x, v.u, v.eta)
    scene["reach"].view(Axis("", -1, 1, ()), size_axis("next state x⁺", [low, high], least=20))
    bar(scene["reach"], 0, low, high)
    scene["reach"].dots(0, x_next, INK, "observed")
    words = f"Any x⁺ from {num(low)} to {num(high)} was possible, and we saw {num(x_next)}. "
    if v.x == v.u == 0:
        return words + "With x = u = 0 every plant predicts 0, so nothing is ruled out."
    return words + f"The strip is {num(2 * v.eta / math.hypot(v.x, v.u))} thick."


def strip_lab(**start: Any) -> Lab:
    """One observation as a strip, as x, u and η change."""
    controls = {
        "x": slider("state x", 1, -5, 5, 0.1),
        "u": slider("input u", 1, -5, 5, 0.1),
        **eta_slider(),
        "w": slider("w / η", 0, -1, 1, 0.1),
        **WIDE.plant(2, 0.5),
        **WIDE.corners(),
    }
    return Lab("one strip", Layout(("set set set set reach",)), draw, controls, start, drag_plant=True)
