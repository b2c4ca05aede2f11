"""Lesson 05: two strips of opposite slope, their parallelogram and its box."""

from typing import Any

import numpy as np

from .._geometry import SQUARE
from ..bounds import parallelogram_box
from ..controllers import PAL
from ..simulation import State
from ._controls import slider
from ._live import Lab, Values
from ._plots import nested, outline, plant_mark, strip, zoom
from ._scene import Layout, Scene
from ._setup import WIDE, eta_slider, problem, tuning_sliders
from ._style import INK, STRIP, colour, num


def draw(scene: Scene, v: Values) -> str:
    P0, plant = problem(scene, v, WIDE)
    pal, P, seen = PAL(v.lambda_star, v.p), P0, []
    for n, x in enumerate((v.first, v.second)):
        state = State(n, x, P, v.eta)
        seen.append((x, u := pal(state), plant(state, u)))
        P = P.update(*seen[-1], v.eta)
    k1, k2 = (u / x for x, u, _ in seen)
    half = np.array(parallelogram_box(v.first, k1, v.second, k2, v.eta))
    box = (v.a, v.b) + SQUARE * half
    sides = SQUARE * (v.eta / v.first, v.eta / v.second)
    parallelogram = (v.a, v.b) + np.linalg.solve([[1, k1], [1, k2]], sides.T).T

    nested(scene["set"], [P0], "P₀")
    zoom(
        scene["close"], (v.a, v.b) + SQUARE * np.maximum(half, (0.2, 0.05))
    )  # steady, until the box outgrows it
    for panel in (scene["set"], scene["close"]):
        strip(panel, *seen[0], v.eta, "first strip", STRIP)
        strip(panel, *seen[1], v.eta, "second strip", "#88CCEE")
        outline(panel, box, INK, "box", linestyle="--", linewidth=1.5)
    outline(scene["close"], parallelogram, colour("PAL"), "parallelogram", linewidth=3)
    plant_mark(scene["close"], v.a, v.b)
    large = min(v.first, v.second) >= v.p * v.eta * (1 - 1e-12)
    promise = f"Both states reach pη, so λ ≤ {num(v.lambda_star)} is sure" if large else "A state is below pη"
    return (
        f"The gains are {num(k1)} and {num(k2)}. The box has Δa = {num(half[0])} and Δb = {num(half[1])}, and "
        f"the set that is left has λ = {num(P.margin)}. {promise}{'' if large else ', so nothing is promised'}."
    )


def parallelogram_lab(**start: Any) -> Lab:
    """What two PAL steps reveal, from two states of your choice and with no noise."""
    controls = {
        **eta_slider(),
        **tuning_sliders(),
        "first": slider("first |x|", 10, 0.5, 30, 0.5),
        "second": slider("second |x|", 10, 0.5, 30, 0.5),
        **WIDE.plant(2, 0.5),
        **WIDE.corners(),
    }
    return Lab("the parallelogram", Layout(("set close",)), draw, controls, start, drag_plant=True)
