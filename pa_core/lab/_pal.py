"""Lesson 05: PAL alone. It learns, and does not stabilise."""

from collections.abc import Callable
from typing import Any

from ..controllers import PAL, switch_step
from ..simulation import simulate
from ._controls import toggle
from ._live import Lab, Values
from ._plots import band, ending, learning, margins, size_axis, steps_axis, trace
from ._scene import Layout, Scene
from ._setup import WIDE, eta_slider, noise_controls, problem, step_slider, students, tuning_sliders
from ._style import num

STEPS = 10


def pal_lab(law: Callable[..., float] | None = None, **start: Any) -> Lab:
    """PAL from x₀ = 0.1, or your own law(state, lambda_star, p) in its place."""
    who = "PAL" if law is None else "yours"

    def draw(scene: Scene, v: Values) -> str:
        P0, nature = problem(scene, v, WIDE)
        pal = PAL(v.lambda_star, v.p)
        controller = pal if law is None else students(law, v.lambda_star, v.p)
        scene.run = run = simulate(controller, nature, P0, 0.1, v.eta, STEPS)
        n, edge = min(v.n, len(run.u)), v.p * v.eta
        scene["x"].view(steps_axis(STEPS), size_axis("state x", run.x, edge, least=20))
        band(scene["x"], edge, "±pη")
        trace(scene["x"], run.x, n, who)
        margins(scene["margin"], run, STEPS, n, who, v.lambda_star)
        learning(scene["set"], run, n, v.follow)

        large = abs(run.x) >= edge
        due = next((m for m in range(2, len(run.x)) if large[m - 1] and large[m - 2]), None)
        learned = switch_step(run.sets, v.lambda_star)
        promise = "The state is never outside the band twice in a row, so the theorem promises nothing."
        if law is not None:
            promise = "This is your controller."
        elif v.eta == 0:
            promise = "At η = 0 the band is empty."
        elif due:
            promise = f"The state is outside the band at n = {due - 2} and {due - 1}, so PAL must learn by n = {due}."
        fact = "stays above λ*" if learned is None else f"is at most λ* from n = {learned}"
        return f"{promise} The margin {fact}, and the peak is {num(run.peak)}.{ending(run)}"

    controls = {
        **eta_slider(),
        **tuning_sliders(),
        **step_slider(STEPS),
        **WIDE.plant(2, 0.5),
        **noise_controls("none"),
        **WIDE.corners(),
        "follow": toggle("follow the set"),
    }
    layout = Layout(("x x x set set",) * 4 + ("margin margin margin set set",) * 3, 450)
    return Lab(f"learning with {who}", layout, draw, controls, start, drag_plant=True)
