"""Lesson 06: the counterexample to the printed peak bound."""

from typing import Any

from ..bounds import palc_peak_bound, printed_peak_bound
from ..controllers import PALC, switch_step
from ..nature import Plant
from ..sets import UncertaintySet
from ..simulation import simulate
from ._controls import slider
from ._live import Lab, Values
from ._plots import margins, size_axis, steps_axis, switch_mark, trace
from ._scene import Layout, Scene
from ._setup import step_slider
from ._style import ALARM, INK, num

P0, ETA, LAMBDA_STAR, P, STEPS = UncertaintySet.box(a=(0, 10), b=(1, 2)), 1, 0.25, 5, 6


def peak_lab(**start: Any) -> Lab:
    """PALC on [0, 10] × [1, 2] with λ* = 1/4, p = 5 and no noise, against both peak bounds."""
    # For 0 ≤ x₀ ≤ pη both bounds are decided by pη, so the slider does not move them.
    printed, proved = (bound(0, P0, ETA, LAMBDA_STAR, P) for bound in (printed_peak_bound, palc_peak_bound))

    def draw(scene: Scene, v: Values) -> str:
        scene.run = run = simulate(PALC(LAMBDA_STAR, P), Plant(v.a, v.b), P0, v.x0, ETA, STEPS)
        panel = scene["x"]
        panel.view(steps_axis(STEPS), size_axis("size |x|", proved, signed=False))
        trace(panel, abs(run.x), v.n, "PALC")
        panel.between([-1, STEPS + 1], 0, P * ETA, "#88CCEE", "below pη", alpha=0.3)
        panel.level(printed, ALARM, "printed bound")
        panel.level(proved, INK, "proved bound", linestyle="--")
        margins(scene["margin"], run, STEPS, v.n, "PALC", LAMBDA_STAR)
        switch = switch_step(run.sets, LAMBDA_STAR)
        for name in ("x", "margin"):
            switch_mark(scene[name], switch, v.n)
        return (
            f"The peak is {num(run.peak)}, {'above' if run.peak > printed else 'within'} the printed bound of "
            f"{num(printed)}. The proved bound is {num(proved)}. The margins start "
            f"{', '.join(map(num, run.margins[:4]))}, against λ* = {LAMBDA_STAR}."
        )

    controls = {
        "x0": slider("start x₀", 0.5, 0, 5, 0.05),
        "a": slider("true a", 10, 0, 10, 0.1),
        "b": slider("true b", 2, 1, 2, 0.05),
        **step_slider(STEPS),
    }
    return Lab("two peak bounds", Layout(("x x x margin margin",), 400), draw, controls, start)
