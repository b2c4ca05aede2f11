"""Lesson 06: the whole controller, on the paper's example."""

from collections.abc import Callable
from typing import Any

from ..bounds import decay_bound
from ..controllers import PALC, SRSF, WRSF, switch_step
from ..simulation import Controller, simulate
from ._controls import choice, toggle
from ._live import Lab, Values
from ._plots import (
    band,
    ending,
    envelope,
    learning,
    margins,
    plant_mark,
    probes,
    ranges,
    size_axis,
    steps_axis,
    switch_mark,
    trace,
)
from ._scene import Layout, Scene
from ._setup import (
    GREEDY,
    WIDE,
    eta_slider,
    noise_controls,
    problem,
    step_slider,
    students,
    tuning_sliders,
    x0_slider,
)
from ._style import INK, colour, num, sub

STEPS = 12
STAGES: dict[str, Controller] = {"SRSF": SRSF(), "WRSF": WRSF()}
PAPER = {"eta": 1, "lambda_star": 0.5, "p": 10, "corners": WIDE.P0.vertices, "n": STEPS}
PRESETS = {
    "Paper: random": PAPER | {"x0": 1, "a": 2, "b": 0.5, "noise": "random", "seed": 0},
    "Paper: adversary": PAPER | {"x0": 1, "a": 3, "b": 3, "noise": "worst case"},
    "Paper: no noise": PAPER | {"x0": 0.1, "a": 2, "b": 0.5, "noise": "none"},
}


def palc_lab(law: Callable[..., float] | None = None, **start: Any) -> Lab:
    """PALC, or your own law(state) or law(state, lambda_star, p) in its place."""
    who = "PALC" if law is None else "yours"

    def draw(scene: Scene, v: Values) -> str:
        inner = v.inner if law is None else "WRSF"
        if v.lambda_star <= 0.5:
            scene.idle["inner"] = "at λ* ≤ 1/2 no probe pays, so SRSF and WRSF agree"
        P0, nature = problem(scene, v, WIDE)
        palc = PALC(v.lambda_star, v.p, STAGES[inner])
        controller = palc if law is None else students(law, v.lambda_star, v.p)
        scene.run = run = simulate(controller, nature, P0, v.x0, v.eta, STEPS)
        n, switch = min(v.n, len(run.u)), switch_step(run.sets, v.lambda_star)
        switched = switch is not None and switch <= n
        decay: Any = (
            [] if switch is None else decay_bound(run.x[switch], v.eta, v.lambda_star, STEPS - switch)
        )

        scene["x"].view(steps_axis(STEPS), size_axis("state x", run.x, decay, v.p * v.eta, least=10))
        scene["u"].view(steps_axis(STEPS), size_axis("input u", run.u, least=10))
        trace(scene["x"], run.x, n, who)
        trace(scene["u"], run.u, n - 1, who)
        band(scene["x"], v.p * v.eta, "±pη")
        envelope(scene["x"], decay if switched else [], INK, "decay bound", start=switch or 0)
        margins(scene["margin"], run, STEPS, n, who, v.lambda_star)
        ranges(scene["ranges"], run, STEPS, n)
        learning(scene["set"], run, n, v.follow)
        for name in ("x", "u", "margin"):
            switch_mark(scene[name], switch, n)
        if v.noise == GREEDY:
            a, b = run.sets[-1].vertices.mean(axis=0)
            plant_mark(scene["set"], a, b, "its plant")

        if switch is None:
            story = "λ(Pₙ) never comes down to λ*, so there is no switch."
        else:
            story = f"The switch comes at n = {switch}, where λ = {num(run.sets[switch].margin)}."
            if "inner" not in scene.idle and inner == "SRSF":
                probed = probes(run, switch)
                story += (
                    f" SRSF probes at n = {', '.join(map(str, probed))}." if probed else " No probe pays."
                )
                shown = [m for m in probed if m < n]
                scene["u"].dots(shown, run.u[shown], colour("SRSF"), marker="^", markersize=12)
        return (
            f"{story} The peak is {num(run.peak)}. At step {n}, x = {num(run.x[n])} and "
            f"λ(P{sub(n)}) = {num(run.sets[n].margin)}.{ending(run)}"
        )

    controls = {
        **eta_slider(),
        **tuning_sliders(),
        **x0_slider(1),
        **WIDE.plant(2, 0.5),
        **noise_controls("random", adversary=True),
        "inner": choice("second stage", "SRSF", list(STAGES)),
        **step_slider(STEPS),
        **WIDE.corners(),
        "follow": toggle("follow the set"),
    }
    if law is not None:
        del controls["inner"]  # your law chooses its own
    layout = Layout(
        ("x x x x margin margin margin set set set set", "u u u u ranges ranges ranges set set set set"), 440
    )
    return Lab(f"the full game with {who}", layout, draw, controls, start, PRESETS, drag_plant=True)
