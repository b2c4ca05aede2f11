"""Lesson 08: cruise control of a nonlinear car."""

from typing import Any

import numpy as np

from ..beyond.physics import SPEED, THROTTLE, Car
from ..beyond.rivals import saturated
from ..controllers import PALC, RSF, WRSF
from ..sets import UncertaintySet
from ..simulation import Controller
from ._controls import slider
from ._live import Lab, Values
from ._panel import Axis
from ._physical import attempt, saturation
from ._plots import band, learning, plant_mark, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import step_slider, tuning_sliders
from ._style import num

P0 = UncertaintySet.box(a=(0.95, 1), b=(0.8, 4.2))
STEPS, TOLERANCE, LIMITS = 25, 1, (-THROTTLE, 1 - THROTTLE)


def draw(scene: Scene, v: Values) -> str:
    car = Car(v.mass, v.gear, v.hill)
    players: dict[str, Controller] = {"RSF": RSF(P0), "WRSF": WRSF(), "PALC": PALC(v.lambda_star, v.p)}
    runs, verdicts = {}, []
    for who, player in players.items():
        runs[who], refuted = attempt(saturated(player, *LIMITS), car, P0, 0, v.eta, STEPS)
        error = abs(runs[who].x[-5:]).max()
        verdicts.append(f"{who} {f'model refuted at {refuted.step} s' if refuted else num(round(error, 2))}")
    scene.run = runs["PALC"]

    time = steps_axis(STEPS, "time, s")
    scene["x"].view(time, size_axis(f"v − {SPEED:g}, m/s", *(run.x for run in runs.values())))
    scene["u"].view(time, Axis("throttle", -0.06, 1.06))
    band(scene["x"], TOLERANCE, "tolerance")
    for who, run in runs.items():
        trace(scene["x"], run.x, v.n, who)
        trace(scene["u"], THROTTLE + np.asarray(run.u), v.n - 1, who)
    scene["set"].view(Axis("a", 0.94, 1.01), Axis("b (PALC’s sets)", 0, 4.5))
    learning(scene["set"], scene.run, min(v.n, len(scene.run.u)))
    plant_mark(scene["set"], *car.plant(), label="this car, linearised")
    return f"Largest speed error over the last 5 s, in m/s: {'; '.join(verdicts)}.{saturation(runs, *LIMITS)}"


def car_lab(**start: Any) -> Lab:
    """Hold 20 m/s on a hill, without knowing the mass or the gear."""
    controls = {
        "mass": slider("mass, kg", 1600, 1200, 2000, 50),
        "gear": slider("gear", 4, 1, 5, 1),
        "hill": slider("hill, °", 4, -4, 6, 0.25),
        "eta": slider("noise η", 1.3, 0.1, 3, 0.05),
        **tuning_sliders(0.5, 4),
        **step_slider(STEPS),
    }
    return Lab("cruise control", Layout(("x x x set set", "u u u set set"), 450), draw, controls, start)
