"""Lesson 02: the worst pole over k, beside the set and the band that k stabilises."""

from typing import Any

import numpy as np

from ._controls import Memory, slider
from ._live import Lab, Values
from ._panel import Axis
from ._plots import nested, strip
from ._scene import Layout, Scene
from ._setup import NARROW, WIDE, prior
from ._style import GREY, INK, colour, num

GAINS = np.linspace(-5, 2, 281)


def draw(scene: Scene, v: Values) -> str:
    P = prior(scene, v, WIDE if v.wide else NARROW)
    nested(scene["set"], [P], "P")
    strip(scene["set"], 1, v.k, 0, 1, "stable under k: |a + b k| < 1", "#88CCEE")

    a, b = P.vertices.T
    poles, worst, panel = abs(a + b * GAINS[:, None]), abs(a + b * v.k).max(), scene["poles"]
    panel.view(Axis("gain k", GAINS[0], GAINS[-1]), Axis("|a + b k|", 0, 10 if v.wide else 4))
    panel.between(GAINS[[0, -1]], 0, 1, "#88CCEE", alpha=0.45)
    for corner in poles.T:
        panel.line(GAINS, corner, GREY, "each corner", linewidth=1)
    panel.line(GAINS, poles.max(axis=1), colour("RSF"), "the worst of them", linewidth=3)
    panel.dots(P.gain, P.margin, colour("RSF"), "K(P) and λ(P)", marker="s", markeredgecolor=INK)
    panel.moment(v.k, INK, "your k", linestyle=":")
    verdict = "stabilises every plant in P" if worst < 1 else "leaves some plant in P unstable"
    return (
        f"The gain k = {num(v.k)} {verdict}: the worst |a + b k| is {num(worst)}. "
        f"The best gain is K(P) = {num(P.gain)}, with λ(P) = {num(P.margin)}."
    )


def margin_lab(**start: Any) -> Lab:
    """Look for the best fixed gain."""
    controls = {
        "k": slider("gain k", -1.5, -5, 2, 0.01, width=584),
        **NARROW.corners(),
        "wide": Memory(value=False),
    }
    buttons = {
        name: {"corners": plane.P0.vertices, "wide": plane is WIDE}
        for name, plane in (("Narrow box", NARROW), ("Wide box", WIDE))
    }
    return Lab("margin and gain", Layout(("poles set",)), draw, controls, start, buttons)
