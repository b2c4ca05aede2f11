"""Lesson 08: an unstable reactor, whose set no fixed gain can stabilise."""

from typing import Any

from ..beyond.physics import Reactor
from ..beyond.rivals import saturated
from ..controllers import PALC, RSF, switch_step
from ..sets import UncertaintySet
from ..simulation import Controller
from ._controls import slider
from ._live import Lab, Values
from ._panel import Axis
from ._physical import attempt, saturation
from ._plots import learning, margins, plant_mark, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import step_slider, tuning_sliders
from ._style import num

P0 = UncertaintySet.box(a=(1.1, 2.1), b=(0.1, 0.45))
STEPS = 25


def draw(scene: Scene, v: Values) -> str:
    reactor = Reactor(v.heat, v.cooling)
    players: dict[str, Controller] = {"RSF": RSF(P0), "PALC": PALC(v.lambda_star, v.p)}
    runs, verdicts = {}, []
    for who, player in players.items():
        run, refuted = attempt(saturated(player, -v.limit, v.limit), reactor, P0, 0, v.eta, STEPS)
        end = f"the model is refuted at step {refuted.step}" if refuted else f"the peak is {num(run.peak)} K"
        now = f"x = {num(run.x[v.n])} K at step {v.n}, and " if v.n < len(run.x) else ""
        verdicts.append(f"Under {who}, {now}{end}.")
        runs[who] = run
    scene.run = run = runs["PALC"]
    n = min(v.n, len(run.u))

    scene["x"].view(steps_axis(STEPS), size_axis("x, K", *(run.x for run in runs.values()), least=0.2))
    scene["u"].view(steps_axis(STEPS), size_axis("u, K", *(run.u for run in runs.values())))
    for who in runs:
        trace(scene["x"], runs[who].x, v.n, who)
        trace(scene["u"], runs[who].u, v.n - 1, who)
    margins(scene["margin"], run, STEPS, n, "PALC", v.lambda_star)
    scene["set"].view(Axis("a", 1, 2.2), Axis("b (PALC’s sets)", 0, 0.5))
    learning(scene["set"], run, n)
    plant_mark(scene["set"], *reactor.plant(), label="this tank, linearised")
    switch = switch_step(run.sets, v.lambda_star)
    verdicts.append("PALC does not switch." if switch is None else f"PALC switches at n = {switch}.")
    return " ".join(verdicts) + saturation(runs, -v.limit, v.limit)


def reactor_lab(**start: Any) -> Lab:
    """Hold an exothermic reaction at 350 K, without knowing its heat or the cooling."""
    controls = {
        "heat": slider("heat q", 130, 70, 130, 5),
        "cooling": slider("cooling c", 1, 1, 3, 0.1),
        "limit": slider("|u| limit, K", 20, 0.5, 20, 0.5),
        "eta": slider("noise η", 0.05, 0.01, 0.2, 0.01),
        **tuning_sliders(0.8, 10),
        **step_slider(STEPS),
    }
    return Lab("the reactor", Layout(("x x set", "u margin set"), 450), draw, controls, start)
