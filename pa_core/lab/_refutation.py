"""Lesson 08: break the assumptions, and watch the data refute the model."""

from typing import Any

import numpy as np

from ..controllers import PALC
from ..nature import uniform
from ..simulation import State
from ._controls import slider, toggle
from ._live import Lab, Values
from ._physical import attempt
from ._plots import bar, ending, learning, nested, plant_mark, size_axis, steps_axis, strip, trace, zoom
from ._scene import Layout, Scene
from ._setup import WIDE, step_slider
from ._style import ALARM, num

STEPS = 25
HONEST = {"eta": 1, "a": 2, "b": 0.5, "drift": 0, "n": STEPS}
PRESETS = {
    "All is well": HONEST,
    "η too small": HONEST | {"eta": 0.5},
    "Outside P₀": HONEST | {"a": 3.8},
    "Drifting": HONEST | {"drift": 0.05},
}


def draw(scene: Scene, v: Values) -> str:
    def plant(state: State, u: float) -> float:
        return (v.a + v.drift * state.n) * state.x + v.b * u + uniform(v.seed, state.n)

    run, refuted = attempt(PALC(0.5, 10), plant, WIDE.P0, 1, v.eta, STEPS)
    scene.run, n = run, min(v.n, len(run.u))
    ahead = (
        [refuted.observation[2], *run.sets[-1].reachable(*refuted.observation[:2], v.eta)] if refuted else []
    )
    scene["x"].view(steps_axis(STEPS), size_axis("state x", run.x, ahead, least=10))
    trace(scene["x"], run.x, n, "PALC")
    WIDE.show(scene["set"])
    plant_mark(scene["set"], v.a + v.drift * n, v.b, "true plant, now")
    if v.follow:
        zoom(scene["set"], np.vstack([run.sets[n].vertices, (v.a + v.drift * n, v.b)]), room=2)
    if refuted is None or v.n <= n:
        learning(scene["set"], run, n)
        where = "holds" if run.sets[n].contains(v.a + v.drift * n, v.b) else "does not hold"
        return (
            f"Up to step {n} some plant explains all the data. The set {where} the true plant.{ending(run)}"
        )

    x, u, x_next = refuted.observation
    low, high = run.sets[-1].reachable(x, u, v.eta)
    bar(scene["x"], n + 1, low, high, label="what the model allows")
    scene["x"].dots(n + 1, x_next, ALARM, "what happened", marker="x", markersize=9, markeredgewidth=2.5)
    nested(scene["set"], run.sets)
    strip(scene["set"], x, u, x_next, v.eta)
    return (
        f"Refuted: the model allows the state at step {n + 1} to be from {num(low)} to {num(high)}, but it is "
        f"{num(x_next)}. The strip misses the set, so no fixed plant in P₀ with |w| ≤ {num(v.eta)} made this "
        "data. That proves that an assumption is false, but not which one."
    )


def refutation_lab(**start: Any) -> Lab:
    """PALC on a plant that need not obey the model. The true noise is random, up to ±1."""
    controls = {
        "eta": slider("assumed η", 0.5, 0, 2, 0.05),
        **WIDE.plant(2, 0.5),
        "drift": slider("drift of a", 0, -0.1, 0.1, 0.01),
        "seed": slider("seed", 0, 0, 50, 1),
        **step_slider(STEPS),
        "follow": toggle("follow the set", True),
    }
    return Lab(
        "refuting the model", Layout(("x x x set set",)), draw, controls, start, PRESETS, drag_plant=True
    )
