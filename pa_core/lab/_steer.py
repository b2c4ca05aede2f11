"""Lesson 00: steer a hidden plant by hand."""

from typing import Any

from ..controllers import PALC
from ..nature import Plant
from ..simulation import simulate
from ._controls import Memory, choice, slider, toggle
from ._live import Lab, Values
from ._plots import band, ending, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import WIDE
from ._style import INK, num, sub

MACHINES = {
    "A": Plant(2, 0.5, "uniform", 1),
    "B": Plant(-1.6, 2, "uniform", 2),
    "C": Plant(2.5, 1.2, "uniform", 3),
}
STEPS = 10


def draw(scene: Scene, v: Values) -> str:
    plant, n = MACHINES[v.machine], min(len(v.moves), STEPS)
    scene.run = yours = simulate(lambda state: v.moves[state.n], plant, WIDE.P0, steps=n)
    runs = {"yours": yours}
    if v.palc:
        runs["PALC"] = simulate(PALC(0.5, 10), plant, WIDE.P0, steps=STEPS)
    scene["x"].view(steps_axis(STEPS), size_axis("state x", *(run.x for run in runs.values()), least=10))
    scene["u"].view(steps_axis(STEPS), size_axis("input u", v.u, *(run.u for run in runs.values()), least=10))
    band(scene["x"], 1, "size of the noise")
    for who, run in runs.items():
        trace(scene["x"], run.x, STEPS, who, "by hand" if who == "yours" else who)
        trace(scene["u"], run.u, STEPS, who, label="")

    if n < STEPS:
        scene["u"].dots(n, v.u, INK, "next input", markerfacecolor="white", markeredgewidth=2)
        words = f"The state is x{sub(n)} = {num(yours.x[-1])}. Choose u and press Apply; {STEPS - n} to go. "
    else:
        scene.idle["u"] = "the game is over"
        words = "That was the last step. "
    words += f"The peak by hand is {num(yours.peak)}.{ending(yours)}" if n else ""
    if v.palc:
        words += f" PALC’s peak is {num(runs['PALC'].peak)}."
        words += f" This machine has a = {num(plant.a)} and b = {num(plant.b)}."
    return words.strip()


def steer_lab(**start: Any) -> Lab:
    """Pick u step by step against a hidden unstable plant, then watch PALC face the same one."""
    controls = {
        "u": slider("input u", 0, -50, 50, 0.1, width=584),
        "machine": choice("machine", "A", list(MACHINES)),
        "palc": toggle("show PALC, and the secret"),
        "moves": Memory(value=()),
    }
    buttons = {
        "Apply": lambda v: {"moves": (*v.moves, v.u)[:STEPS]},
        "Undo": lambda v: {"moves": v.moves[:-1]},
        "Clear moves": lambda v: {"moves": (), "u": 0},
    }
    return Lab("steer by hand", Layout(("x u",), 360), draw, controls, start, buttons)
