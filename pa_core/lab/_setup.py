"""Controls that several labs share, and the sets, plants and controllers that they stand for."""

from collections.abc import Callable
from inspect import signature
from typing import Any, NamedTuple

import numpy as np

from .._blame import blame
from .._geometry import hull
from .._validate import player
from ..nature import Plant, greedy
from ..sets import UncertaintySet
from ..simulation import Controller, Nature, State
from ._controls import STEP, Handles, choice, slider
from ._live import Values
from ._panel import Axis, Panel
from ._plots import outline, plant_mark
from ._scene import Scene
from ._style import ALARM, GREY, num


class Plane(NamedTuple):
    """A starting set, and a view around it that leaves room to drag."""

    P0: UncertaintySet
    a: tuple[float, float]
    b: tuple[float, float]

    def show(self, panel: Panel) -> None:
        panel.view(Axis("a", *self.a), Axis("b", *self.b))

    def corners(self) -> dict[str, Any]:
        return {"corners": Handles(value=self.P0.vertices.tolist())}

    def plant(self, a: float, b: float) -> dict[str, Any]:
        return {"a": slider("true a", a, *self.a, STEP), "b": slider("true b", b, *self.b, STEP)}


WIDE = Plane(UncertaintySet.box(a=(-3, 3), b=(0.1, 3)), (-4, 4), (-0.5, 3.5))
NARROW = Plane(UncertaintySet.box(a=(1.5, 2.5), b=(0.8, 1.2)), (1.2, 3.2), (0.55, 1.45))
NOISES = {"none": "none", "random": "uniform", "worst case": "worst"}
GREEDY = "greedy adversary"


def eta_slider() -> dict[str, Any]:
    return {"eta": slider("noise η", 1, 0, 3, 0.05)}


def tuning_sliders(lambda_star: float = 0.5, p: float = 10) -> dict[str, Any]:
    return {
        "lambda_star": slider("target λ*", lambda_star, 0.05, 0.95, 0.01),
        "p": slider("patience p", p, 1, 30, 0.5),
    }


def x0_slider(x0: float) -> dict[str, Any]:
    return {"x0": slider("start x₀", x0, -20, 20, 0.1)}


def noise_controls(noise: str, seed: int = 0, adversary: bool = False) -> dict[str, Any]:
    kinds = [*NOISES, GREEDY] if adversary else list(NOISES)
    return {"noise": choice("noise", noise, kinds), "seed": slider("seed", seed, 0, 50, 1)}


def step_slider(steps: int, n: int | None = None) -> dict[str, Any]:
    return {"n": slider("step n", steps if n is None else n, 0, steps, 1)}


def narrow_controls(x0: float, steps: int, plant: tuple[float, float], noise: str) -> dict[str, Any]:
    """All that a run on the narrow box needs."""
    return (
        x0_slider(x0)
        | eta_slider()
        | step_slider(steps)
        | NARROW.plant(*plant)
        | noise_controls(noise)
        | NARROW.corners()
    )


def prior(scene: Scene, v: Values, plane: Plane) -> UncertaintySet:
    """P₀ from the dragged corners. If they are refused, their outline stays, to be dragged back."""
    plane.show(scene["set"])
    scene["set"].level(0, GREY, linewidth=1)
    try:
        return UncertaintySet(v.corners)
    except ValueError:
        outline(scene["set"], hull(np.array(v.corners, dtype=float)), ALARM)
        raise


def problem(scene: Scene, v: Values, plane: Plane) -> tuple[UncertaintySet, Nature]:
    """P₀ and nature, as the controls describe them."""
    noise = getattr(v, "noise", "none")
    if noise != "random":
        scene.idle["seed"] = "it matters only for random noise"
    elif v.eta == 0:
        scene.idle["seed"] = "at η = 0 there is no noise to draw"
    if noise == GREEDY:
        scene.idle["a"] = scene.idle["b"] = "the greedy adversary picks the plant"
    P0 = prior(scene, v, plane)
    outline(scene["set"], P0.vertices, GREY, linewidth=1)
    if noise == GREEDY:
        return P0, greedy
    plant_mark(scene["set"], v.a, v.b)
    if not P0.contains(v.a, v.b):
        raise ValueError(
            f"The true plant ({num(v.a)}, {num(v.b)}) is outside P₀, but the method assumes that it is "
            "inside. Move the plant back, or widen P₀."
        )
    return P0, Plant(v.a, v.b, NOISES[noise], getattr(v, "seed", 0))


def students(law: Callable[..., float], *tuning: float) -> Controller:
    """A student's law as a controller. It gets λ* and p if it asks for them, and a crash becomes a sentence."""
    player(law, "Your controller", "one such as WRSF()")
    parameters = list(signature(law).parameters.values())[1:]
    if not any(p.name == "lambda_star" or p.default is p.empty for p in parameters):
        tuning = ()

    def controller(state: State) -> float:
        try:
            return law(state, *tuning)
        except NotImplementedError:
            raise ValueError(
                "Not yet: write your controller above, then run its cell and this one again."
            ) from None
        except Exception as error:
            raise ValueError(f"Your controller stopped at step {state.n}. {blame(error)}") from None

    return controller
