"""Lesson 05: a map of the (λ*, p) plane."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..bounds import palc_peak_bound
from ._live import Lab, Values
from ._panel import Axis
from ._scene import Layout, Scene
from ._setup import WIDE, tuning_sliders
from ._style import INK, colour, num, power_of_ten

P = np.linspace(2.001, 31, 70)[:, None] * np.ones(61)
LAMBDA = 1 / P + (1 - 2 / P) * np.linspace(0.002, 0.998, 61)  # a grid that fits the allowed region


def transient(lambda_star: float, p: float) -> float:
    return palc_peak_bound(0, WIDE.P0, 1, lambda_star, p)


@cache
def transients() -> np.ndarray:
    return np.vectorize(transient)(LAMBDA, P)


def painter(
    title: str, heights: Callable[[], np.ndarray], levels: dict[float, float], text: Callable[[float], str]
) -> Any:
    """Contours. `levels` gives each one's height, and the p at which its label stands."""

    def paint(ax: Axes) -> None:
        z, logs = np.log10(heights()), np.log10(list(levels))
        ax.set_facecolor("#dddddd")
        ax.grid(False)
        ax.text(0.5, 32.7, title, ha="center", va="center", fontsize=12, color=INK)
        ax.axhspan(31, 35, color="white")
        shades = ["#ffffff", "#fff7dc", "#feeab0", "#fdd584", "#fbba62", "#f59e4c"]
        ax.contourf(LAMBDA, P, z, [-1, *logs, 99], colors=shades)
        ax.contour(LAMBDA, P, z, logs, colors="#8c6d31", linewidths=0.8)
        for level, p in levels.items():
            row = abs(P[:, 0] - p).argmin()
            at = LAMBDA[row, abs(z[row] - np.log10(level)).argmin()]
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            ax.text(at, p, text(level), ha="center", va="center", fontsize=11, color=INK, bbox=box)

    return paint


def draw(scene: Scene, v: Values) -> str:
    peaks = {1e4: 27, 3e4: 17, 1e5: 13, 1e6: 8.5, 1e8: 5}
    levels = dict.fromkeys([1.25, 1.5, 2, 4, 10], 25.0)
    maps = {
        "transient": painter("What it costs: peak bound, in units of η", transients, peaks, short),
        "steady": painter("What it buys: steady bound, in units of η", lambda: 1 / (1 - LAMBDA), levels, num),
    }
    for name, paint in maps.items():
        scene[name].view(Axis("target λ*", 0, 1), Axis("patience p", 0, 34.5))
        scene[name].backdrop(paint)
        scene[name].areas([], "#dddddd", "not allowed")
        scene[name].dots(
            v.lambda_star, v.p, colour("PALC"), "your choice", marker="D", markeredgecolor="white"
        )
    return (
        f"On the wide box from a small x₀, the state never passes {num(transient(v.lambda_star, v.p))} η. "
        f"Once the set is learned, it settles within {num(1 / (1 - v.lambda_star))} η."
    )


def short(level: float) -> str:
    return "3×" + power_of_ten(level / 3) if f"{level:.0e}".startswith("3") else power_of_ten(level)


def tuning_lab(**start: Any) -> Lab:
    """The allowed (λ*, p), the transient that they cost, and the steady state that they buy."""
    return Lab("the tuning map", Layout(("transient steady",)), draw, tuning_sliders(), start)
