"""Lesson 03: RSF against WRSF, on the same plant and noise."""

from typing import Any

from ..controllers import RSF, WRSF
from ..simulation import Controller, simulate
from ._controls import toggle
from ._live import Lab, Values
from ._plots import ending, learning, margins, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import (
    NARROW,
    narrow_controls,
    problem,
    students,
)
from ._style import num, sub

STEPS = 20


def wrsf_lab(controller: Controller | None = None, **start: Any) -> Lab:
    """RSF against WRSF, or against your own controller."""
    who, rival = ("WRSF", WRSF()) if controller is None else ("yours", students(controller))

    def draw(scene: Scene, v: Values) -> str:
        P0, nature = problem(scene, v, NARROW)
        fixed, run = (simulate(player, nature, P0, v.x0, v.eta, STEPS) for player in (RSF(P0), rival))
        scene.run, n = run, min(v.n, len(run.u))
        scene["x"].view(steps_axis(STEPS), size_axis("state x", fixed.x, run.x))
        trace(scene["x"], fixed.x, v.n, "RSF")
        trace(scene["x"], run.x, n, who)
        margins(scene["margin"], run, STEPS, n, who)
        learning(scene["set"], run, n, v.follow)
        return (
            f"At step {n}, |x| is {num(abs(fixed.x[min(n, len(fixed.u))]))} under RSF and {num(abs(run.x[n]))} under "
            f"{who}. The margin has gone from {num(P0.margin)} to λ(P{sub(n)}) = {num(run.sets[n].margin)}, and the "
            f"best gain from {num(P0.gain)} to {num(run.sets[n].gain)}.{ending(run)}"
        )

    controls = narrow_controls(10, STEPS, (2.4, 0.85), "worst case") | {"follow": toggle("follow the set")}
    layout = Layout(("x x x set set",) * 4 + ("margin margin margin set set",) * 3, 450)
    return Lab(f"RSF against {who}", layout, draw, controls, start, drag_plant=True)
