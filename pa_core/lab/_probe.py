"""Lesson 04: SRSF's two cost curves, beside the set that the worst outcome leaves."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ..bounds import v_rsf
from ..minmax import cost, next_peak, solve, steady_peak, worst_outcome
from ..sets import UncertaintySet
from ._controls import slider
from ._live import Button, Lab, Values
from ._panel import Axis
from ._plots import nested, outline, strip
from ._scene import Layout, Scene
from ._setup import NARROW, eta_slider, prior
from ._style import INK, SET, colour, num, round_up

REACH = 25


def draw(scene: Scene, v: Values) -> str:
    P, panel = prior(scene, v, NARROW), scene["cost"]
    outline(scene["set"], P.vertices, SET)
    (best, value), calm = solve(v.x, P, v.eta), P.gain * v.x
    half = round_up(max(10, abs(best), abs(calm), abs(v.u)))
    u = np.sort(np.r_[np.linspace(-half, half, 201), best])
    top = 1.5 * round_up(max(v_rsf(v.x, P, v.eta) * (1 - 1e-9), 2))
    now, later = next_peak(v.x, u, P, v.eta), steady_peak(worst_outcome(v.x, u, P, v.eta)[0], v.eta)

    panel.view(Axis("input u", -half, half), Axis("peak", 0, top))
    panel.line(u, np.maximum(now, later), "#9fd9c5", "J(u), the larger", linewidth=8, zorder=2)
    panel.line(u, now, SET, "now: M(u)", linestyle="--")
    panel.line(u, later, SET, "later: η / (1 − Λ(u))")
    panel.dots(calm, cost(v.x, calm, P, v.eta), colour("WRSF"), "WRSF", markersize=13)
    panel.dots(best, value, colour("SRSF"), "SRSF", marker="^", markersize=12, markeredgecolor=INK)
    panel.moment(v.u, INK, "your u", linestyle=":")

    margin, x_next = map(float, worst_outcome(v.x, v.u, P, v.eta))
    nested(scene["set"], [P, P.update(v.x, v.u, x_next, v.eta)], "P, and the worst it can become")
    strip(scene["set"], v.x, v.u, x_next, v.eta, "strip")
    verdict = "does not probe, and plays" if best == calm else "probes with"
    return (
        f"SRSF {verdict} u = {num(best)}, which promises {num(value)}. Your u = {num(v.u)} costs "
        f"{num(float(next_peak(v.x, v.u, P, v.eta)))} now, and leaves Λ = {num(margin)}, which costs "
        f"{num(float(steady_peak(margin, v.eta)))} later."
    )


def jump(pick: Callable[[Values, UncertaintySet], float]) -> Button:
    def button(v: Values) -> dict[str, float]:
        with suppress(ValueError):  # the lab is already saying why there is no such input
            return {"u": min(max(pick(v, UncertaintySet(v.corners)), -REACH), REACH)}
        return {}

    return button


def probe_lab(**start: Any) -> Lab:
    """When does a probe pay?"""
    controls = {
        "u": slider("input u", solve(0.5, NARROW.P0, 1)[0], -REACH, REACH, 0.01, width=878),
        "x": slider("state x", 0.5, -4, 4, 0.05),
        **eta_slider(),
        **NARROW.corners(),
    }
    buttons = {
        "WRSF’s u": jump(lambda v, P: P.gain * v.x),
        "SRSF’s u": jump(lambda v, P: solve(v.x, P, v.eta)[0]),
    }
    return Lab("two cost curves", Layout(("cost cost cost set set",)), draw, controls, start, buttons)
