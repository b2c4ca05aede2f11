"""Lesson 07: the student plays nature."""

from typing import Any

import numpy as np

from ..beyond.rivals import LeastSquares
from ..beyond.search import by_shares, explain
from ..controllers import PALC, WRSF
from ..simulation import Controller, simulate
from ._controls import Memory, choice, slider
from ._live import Lab, Values
from ._panel import Axis
from ._plots import band, bar, ending, learning, plant_mark, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import WIDE, students
from ._style import INK, num, sub

TURNS = 5


def nature_lab(controller: Controller | None = None, **start: Any) -> Lab:
    """Pick each next state from the reachable interval, and try for the highest peak."""
    opponents: dict[str, Controller] = {} if controller is None else {"yours": students(controller)}
    opponents |= {"PALC": PALC(0.5, 10), "WRSF": WRSF(), "least squares": LeastSquares(WIDE.P0)}

    def draw(scene: Scene, v: Values) -> str:
        over = len(v.moves) >= TURNS
        shares = np.clip([*v.moves, v.share][:TURNS], 0, 100) / 100
        scene.run = run = simulate(opponents[v.against], by_shares(list(shares)), WIDE.P0, steps=len(shares))
        n, over = len(run.u), over or run.diverged
        reach = (0, 0) if over else run.sets[-2].reachable(run.x[-2], run.u[-1], run.eta)
        scene["x"].view(steps_axis(TURNS), size_axis("state x", run.x, reach, least=10))
        trace(scene["x"], run.x, n if over else n - 1, v.against)
        WIDE.show(scene["set"])
        learning(scene["set"], run, n)
        scene["w"].view(
            steps_axis(TURNS, "step n" if over else "step n (the noise is revealed at the end)"),
            Axis("noise w", -1.3, 1.3, (-1, 0, 1)),
        )
        band(scene["w"], run.eta, "±η")
        if not over:
            bar(scene["x"], n, *reach)
            scene["x"].dots(n, run.x[-1], INK, "your pick", markerfacecolor="white", markeredgewidth=2)
            return (
                f"Turn {n} of {TURNS}: the controller plays u = {num(run.u[-1])}, and you may pick from "
                f"{num(reach[0])} to {num(reach[1])}. Picking x{sub(n)} = {num(run.x[-1])} takes the margin "
                f"from {num(run.margins[-2])} to {num(run.margins[-1])}, and makes your peak {num(run.peak)}."
            )
        scene.idle["share"] = "the game is over"
        plant = explain(run)
        plant_mark(scene["set"], plant.a, plant.b, "a plant that explains it")
        scene["w"].dots(np.arange(n), plant.noise, INK, "its noise")
        return (
            f"Your peak is {num(run.peak)}. The plant a = {num(plant.a)}, b = {num(plant.b)} explains the whole game, "
            f"with the noise {', '.join(num(float(w)) for w in plant.noise)}.{ending(run)}"
        )

    controls = {
        "share": slider("your pick, %", 50, 0, 100, 0.1, width=584),
        "against": choice("against", next(iter(opponents)), list(opponents)),
        "moves": Memory(value=()),
    }
    buttons = {
        "Play it": lambda v: {"moves": (*v.moves, v.share)[:TURNS]},
        "Undo": lambda v: {"moves": v.moves[:-1]},
    }
    layout = Layout(("x x x set set",) * 3 + ("w w w set set",) * 2, 450)
    return Lab("play nature", layout, draw, controls, start, buttons)
