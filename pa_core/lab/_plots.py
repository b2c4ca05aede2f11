"""Drawing that several labs share: signals over time, and sets in the (a, b) plane."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _geometry
from ..sets import UncertaintySet
from ..simulation import Run
from ._panel import Axis, Panel
from ._style import GREY, INK, SET, STRIP, look, num, power_of_ten, round_up


def steps_axis(steps: int, label: str = "step n") -> Axis:
    stride = int(round_up(max(steps / 6, 1)))
    return Axis(label, -0.03 * steps, 1.03 * steps, tuple(range(0, steps + 1, stride)))


def size_axis(label: str, *signals: ArrayLike, least: float = 2, signed: bool = True) -> Axis:
    """An axis that holds the signals: linear up to 50, and logarithmic past that."""
    sizes = np.abs(np.concatenate([np.ravel(signal) for signal in signals]))
    top = round_up(max(sizes[np.isfinite(sizes)].max(initial=0), least), (1, 2, 3, 5))
    if top <= 50:
        return Axis(label, -1.08 * top if signed else -0.03 * top, 1.08 * top)
    decades = math.ceil(math.log10(top))
    stride = math.ceil(decades / (2 if signed else 6))
    ticks = [
        10.0**power for power in range(decades, (stride - 1) // 2 if signed or stride > 1 else -1, -stride)
    ]
    ticks += [0, *(-tick for tick in ticks if signed)]
    top = 10.0 ** (decades * 1.06)
    return Axis(f"{label} (log)", -top if signed else -0.1, top, tuple(ticks), log_from=1)


def trace(
    panel: Panel, signal: ArrayLike, n: int, who: str, label: str | None = None, start: int = 0
) -> None:
    """A controller's signal from step `start` up to step n."""
    shown, (color, marker) = np.asarray(signal)[start : n + 1], look(who)
    label = who if label is None else label
    panel.line(start + np.arange(len(shown)), shown, color, label, marker=marker, zorder=4)


def envelope(panel: Panel, bound: ArrayLike, color: str, label: str, start: int = 0) -> None:
    """The two lines ± bound."""
    n, bound = start + np.arange(np.size(bound)), np.asarray(bound)
    panel.line(np.r_[n, np.nan, n], np.r_[bound, np.nan, -bound], color, label, linestyle="--", linewidth=1.5)


def band(panel: Panel, half_width: float, label: str) -> None:
    assert panel.axes
    panel.between(panel.axes[0][1:3], -half_width, half_width, "#88CCEE", label, alpha=0.3)


def switch_mark(panel: Panel, switch: int | None, n: int) -> None:
    """The switch, once step n has reached it. Its legend entry is always there, so the legend holds still."""
    at = switch if switch is not None and switch <= n else math.nan
    panel.moment(at, GREY, "switch", linestyle=":")


def margins(panel: Panel, run: Run, steps: int, n: int, who: str, lambda_star: float | None = None) -> None:
    top = max(1, math.ceil(run.sets[0].margin - 1e-9), math.ceil(lambda_star or 0))
    panel.view(steps_axis(steps), Axis("margin λ(Pₙ)", -0.05 * top, 1.08 * top))
    if lambda_star is not None:
        panel.level(lambda_star, INK, "λ*", linestyle="-.", linewidth=1.5)
    trace(panel, run.margins, n, who, label="")


def zoom(panel: Panel, points: np.ndarray, room: float = 1.3) -> None:
    """View a patch of the plane around the points, however small."""
    axes = []
    for name, low, high in zip("ab", points.min(axis=0).tolist(), points.max(axis=0).tolist(), strict=True):
        half = round_up(max((high - low) / 2 * room, 1e-9, 1e-12 * abs(high)))
        centre = round((low + high) / 2 / (half / 10)) * (half / 10)
        if half >= 0.1:
            axes.append(Axis(name, centre - half, centre + half))
            continue
        power = math.floor(math.log10(half * 0.99))
        middle, marks = round(centre, -power), np.array([-1, 0, 1]) * math.floor(0.65 * half / 10.0**power)
        ticks = middle + marks * 10.0**power
        if power >= -3:
            names = [f"{tick + 0:.{-power}f}".replace("-", "−") for tick in ticks.round(-power)]
        else:  # the digits would not fit, so the ticks count from the middle
            shifted = f"({name} {'+' if middle < 0 else '−'} {abs(middle):.13g})" if middle else name
            name, names = f"{shifted} × {power_of_ten(10.0**-power)}", list(map(num, marks))
        axes.append(Axis(name, centre - half, centre + half, tuple(ticks), tuple(names)))
    panel.view(*axes)


def _in_view(panel: Panel, vertices: np.ndarray) -> np.ndarray:
    """Agg overflows on a polygon that is vastly larger than the view, so cut it down first."""
    for axis, direction in zip(panel.axes or (), ((1, 0), (0, 1)), strict=True):
        cut = _geometry.clip(vertices, *direction, (axis.low + axis.high) / 2, 100 * (axis.high - axis.low))
        vertices = vertices if cut is None else cut
    return vertices


def outline(panel: Panel, points: np.ndarray, color: str, label: str = "", **style: Any) -> None:
    a, b = np.concatenate([points, points[:1]]).T
    panel.line(a, b, color, label, **style)


def nested(panel: Panel, sets: Sequence[UncertaintySet], label: str = "sets, lighter with n") -> None:
    """Each set on top of the one before, and lighter. The last has dots, so even a point shows."""
    distinct = [P.vertices for i, P in enumerate(sets) if i == 0 or P is not sets[i - 1]]
    assert panel.axes
    if min(axis.high - axis.low for axis in panel.axes) < 1e-3:
        distinct = [_in_view(panel, vertices) for vertices in distinct[-4:]]
    ages = np.r_[np.arange(len(distinct) - 1), len(distinct) + 1]  # what is left is never dark
    light = 1 - 0.62 ** ages[:, None]
    shades = (1 - light) * (0.55, 0.61, 0.70) + light * (0.97, 0.98, 1.0)
    panel.areas(distinct, "#b9c2d1", label, shades, edgecolor=SET, linewidth=0.7)
    if len(sets) > 1:
        panel.areas(distinct[-1:], "#b9c2d1", shades=shades[-1:], zorder=2.7)  # over the strip that made it
    outline(panel, sets[-1].vertices, SET, marker="o", markersize=3.5, linewidth=1.8, zorder=4)


def strip(
    panel: Panel,
    x: float,
    u: float,
    x_next: float,
    eta: float,
    label: str = "latest strip",
    color: str = STRIP,
    zorder: float = 2.5,
) -> None:
    """The plants with |a x + b u − x_next| ≤ η."""
    assert panel.axes
    centre = np.array([(axis.low + axis.high) / 2 for axis in panel.axes])
    half = np.array([(axis.high - axis.low) / 2 for axis in panel.axes])
    polygons = []
    if length := math.hypot(*(half * (x, u))):
        normal = half * (x, u) / length
        near, far = (
            np.clip(x_next - centre @ (x, u) + side, -2 * length, 2 * length) / length for side in (-eta, eta)
        )
        corners = np.array([[near, -2], [near, 2], [far, 2], [far, -2]]) @ [normal, (normal[1], -normal[0])]
        polygons.append(centre + corners * half)
    panel.areas(polygons, color, label, alpha=0.45, edgecolor=INK, linewidth=1, zorder=zorder)


def learning(panel: Panel, run: Run, n: int, follow: bool = False) -> None:
    """The sets up to step n, and the strip that made the last one."""
    if follow:
        zoom(panel, run.sets[n].vertices)
    nested(panel, run.sets[: n + 1])
    x, u, x_next = (run.x[n - 1], run.u[n - 1], run.x[n]) if n else (0, 0, 0)
    cut = run.sets[n] is not run.sets[max(n - 1, 0)]  # if not, let it not tint the sets
    strip(panel, x, u, x_next, run.eta, zorder=2.5 if cut else 1.5)


def plant_mark(panel: Panel, a: float, b: float, label: str = "true plant") -> None:
    panel.dots(
        a, b, INK, label, marker="*", markersize=14, markeredgecolor="white", markeredgewidth=0.6, zorder=6
    )


def ranges(panel: Panel, run: Run, steps: int, n: int) -> None:
    """The least and greatest a and b that are still possible."""
    panel.view(steps_axis(steps), Axis("possible a, b", -4.2, 4.2))
    ends = np.array([P.a_range + P.b_range for P in run.sets[: n + 1]]).T
    for name, (low, high), color in (("a", ends[:2], "#882255"), ("b", ends[2:], "#44AA99")):
        panel.between(
            np.arange(n + 1), low, high, color, f"range of {name}", alpha=0.5, edgecolor=color, linewidth=2
        )


def bar(panel: Panel, at: float, low: float, high: float, label: str = "reachable") -> None:
    """An interval of next states, standing at a step."""
    panel.line([at, at], [low, high], "#DDCC77", label, linewidth=9, solid_capstyle="butt")


def probes(run: Run, start: int = 0) -> list[int]:
    """The steps from `start` on whose input is not K(Pₙ) xₙ."""
    return [n for n in range(start, len(run.u)) if run.u[n] != run.sets[n].gain * run.x[n]]


def ending(run: Run) -> str:
    return (
        f" The run diverged after step {len(run.u)}, at |x| = {num(abs(run.x[-1]))}." if run.diverged else ""
    )
