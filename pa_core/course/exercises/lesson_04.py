import numpy as np

from ...sets import UncertaintySet
from .._kinds import Question, Task
from ._cases import NARROW


def my_cost(x: float, u: float, P: UncertaintySet, eta: float) -> float:
    low, high = P.reachable(x, u, eta)
    now = max(abs(low), abs(high))
    worst_margin = max(P.update(x, u, x_next, eta).margin for x_next in np.linspace(low, high, 101))
    return max(now, eta / (1 - worst_margin))


def _now(x: float, u: float, P: UncertaintySet, eta: float) -> float:
    return max(map(abs, P.reachable(x, u, eta)))


def _later(x: float, u: float, P: UncertaintySet, eta: float) -> list[float]:
    return [eta / (1 - P.update(x, u, y, eta).margin) for y in np.linspace(*P.reachable(x, u, eta), 101)]


EXERCISES: dict[str, Question | Task] = {
    "far_out": Question(
        "Solve λ|x| + η ≥ η / (1 − λ) for |x|.",
        2.5,
        "The condition is |x| ≥ η / (1 − λ) = 0.5 / 0.2. From there on, the next step is the worst one.",
        {
            5: "η is forgotten: here it is 0.5.",
            2: "One step is left: solve λ|x| = 2 for |x|.",
            3.125: "The + η on the left is forgotten.",
        },
    ),
    "never_probes": Question(
        "Compute the margin with the box lemma, and compare it with 1/2.",
        "c",
        "Its margin is 0.2 + 2 × 0.1 = 0.4, which is below 1/2.",
        {
            "a": "A probe is likeliest at small |x|, but look at the margin first.",
            "b": "η scales the whole picture, so it cannot decide whether probes exist.",
        },
    ),
    "cost": Task(
        "P.reachable gives the ends, and the farther one is M(u). For Λ(u), take the largest "
        "P.update(x, u, x_next, eta).margin over np.linspace(low, high, 101).",
        my_cost,
        [
            (x, u, NARROW, eta)
            for x, u, eta in [
                (0.5, -1, 1),
                (0.5, -4.5, 1),
                (1, -4, 1),
                (0, -8, 1),
                (1, -2, 0.5),
                (3, -6, 1),
                (0, 1, 0.5),
            ]
        ],
        {
            "P is used for the clipped set, so a probe seems to teach nothing.": lambda x, u, P, eta: max(
                _now(x, u, P, eta), eta / (1 - P.margin)
            ),
            "the two costs are added. A peak is the larger of them.": lambda *c: _now(*c) + max(_later(*c)),
            "you take the kindest outcome. Nature picks the largest margin.": lambda *c: max(
                _now(*c), min(_later(*c))
            ),
            "η is added twice. P.reachable already includes it.": lambda *c: max(
                _now(*c) + c[-1], *_later(*c)
            ),
            "only the upper end is used. The lower one may be farther from 0.": lambda x, u, P, eta: max(
                abs(P.reachable(x, u, eta)[1]), *_later(x, u, P, eta)
            ),
            "η is forgotten in η / (1 − Λ).": lambda *c: max(_now(*c), max(_later(*c)) / c[-1]),
        },
        tolerance=0.03,
    ),
}
