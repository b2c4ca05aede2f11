"""Lesson 02: RSF inside its envelope."""

from typing import Any

from ..bounds import rsf_envelope, v_rsf
from ..controllers import RSF
from ..simulation import simulate
from ._live import Lab, Values
from ._plots import ending, envelope, nested, size_axis, steps_axis, strip, trace
from ._scene import Layout, Scene
from ._setup import NARROW, narrow_controls, problem
from ._style import GREY, INK, num

STEPS = 30


def draw(scene: Scene, v: Values) -> str:
    P0, nature = problem(scene, v, NARROW)
    scene.run = run = simulate(RSF(P0), nature, P0, v.x0, v.eta, STEPS)
    bound, promise = rsf_envelope(v.x0, P0, v.eta, STEPS), v_rsf(v.x0, P0, v.eta)
    scene["x"].view(steps_axis(STEPS), size_axis("state x", run.x, bound, promise * (1 - 1e-9)))
    envelope(scene["x"], bound, INK, "envelope ±eₙ")
    if P0.margin < 1:
        scene["x"].level(promise, GREY, "promised peak", linestyle=":")
    trace(scene["x"], run.x, v.n, "RSF")
    nested(scene["set"], [P0], "P₀")
    strip(scene["set"], 1, P0.gain, 0, 1, "stable under K(P₀)", "#88CCEE")
    return (
        f"λ(P₀) = {num(P0.margin)}, so the promised peak is  {num(promise)}. This plant’s pole is "
        f"{num(v.a + v.b * P0.gain)}, and its peak is {num(run.peak)}.{ending(run)}"
    )


def rsf_lab(**start: Any) -> Lab:
    """The best fixed gain, against its bounds."""
    controls = narrow_controls(1, STEPS, (2.3, 0.9), "worst case")
    return Lab("RSF", Layout(("x x x set set",)), draw, controls, start, drag_plant=True)
