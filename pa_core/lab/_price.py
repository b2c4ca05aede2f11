"""Lesson 07: what each controller pays above 1 + Δ, when b is known."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..simulation import Run
from ._controls import choice
from ._live import Lab, Values
from ._panel import Axis
from ._plots import steps_axis
from ._scene import Layout, Scene
from ._style import INK, look, num, round_up


def price_lab(attacks: Mapping[float, Mapping[str, Run]], **start: Any) -> Lab:
    """`attacks[Δ][controller]` is the run that a search found."""
    if not attacks or not all(attacks.values()):
        raise ValueError("attacks has no runs. Give {Δ: {controller's name: run}} for at least one Δ.")
    deltas = {f"{delta:g}": delta for delta in sorted(attacks)}
    runs = [run for row in attacks.values() for run in row.values()]
    steps, peaks = (
        max(len(run.u) for run in runs),
        Axis("size |x|", 0, round_up(3 * (1 + max(attacks)))),
    )

    def draw(scene: Scene, v: Values) -> str:
        delta, panel = deltas[v.delta], scene["price"]
        panel.view(
            Axis("half-width Δ", 0, 1.05 * max(attacks)),
            peaks._replace(label="peak found"),
        )
        scene["x"].view(steps_axis(steps), peaks)
        for who, run in attacks[delta].items():
            met = [d for d in deltas.values() if who in attacks[d]]
            # WRSF often ties with another entrant, so it is drawn large and underneath.
            style: dict[str, Any] = {"markersize": 13, "linewidth": 4, "zorder": 2.5} if who == "WRSF" else {}
            color, marker = look(who)
            panel.line(met, [attacks[d][who].peak for d in met], color, str(who), marker=marker, **style)
            scene["x"].line(range(len(run.x)), abs(run.x), color, marker=marker, **style)
        line = np.linspace(0, 1.05 * max(attacks), 40)
        panel.line(line, 1 + line, "#cccccc", "best possible, 1 + Δ", linewidth=10, zorder=2)
        panel.moment(delta, INK, linestyle=":")
        scene["x"].level(1 + delta, "#cccccc", linewidth=10, zorder=2)
        paid = "; ".join(
            f"{who} {num(round(run.peak - 1 - delta, 2))}" for who, run in attacks[delta].items()
        )
        return f"At Δ = {num(delta)} the best possible peak is {num(1 + delta)}. Paid above it: {paid}."

    controls = {"delta": choice("Δ", list(deltas)[len(deltas) // 2], list(deltas))}
    return Lab("the price of not knowing a", Layout(("price x",), 400), draw, controls, start)
