from dataclasses import replace

from ...sets import UncertaintySet
from ...simulation import State
from .._kinds import Question, Task
from ._cases import WIDE, states


def my_pal(state: State, lambda_star: float, p: float) -> float:
    k = (-1) ** state.n * state.P.k_max / (lambda_star * p - 1)
    return k * state.x


LATER = UncertaintySet.box((1, 3), (0.5, 1)), UncertaintySet.box((-3, -1), (1, 2))

EXERCISES: dict[str, Question | Task] = {
    "k_max": Question(
        "Look for the corner with the largest |a| and the smallest |b|.",
        8,
        "The corner (−4, 0.5) needs the gain 8.",
        {
            4: "The size of a counts: look at a = −4.",
            2: "A weak input needs a large gain: use the smallest b.",
            -8: "k_max is a size.",
        },
    ),
    "least_p": Question(
        "The box is 1/p wide in a whatever the gains are, and that alone must fit below λ*.",
        4,
        "λ* > 1/p means p > 4. As p comes down to 4, the gain grows without limit.",
        {
            0.25: "That is 1/p. Solve for p.",
            5: "p need not be a whole number.",
            4 / 3: "That comes from λ* < 1 − 1/p, which is the easier condition here.",
        },
    ),
    "pal": Task(
        "(-1) ** state.n alternates. Use state.P.k_max, and mind the brackets in the denominator.",
        my_pal,
        [(state, *tuning) for tuning in ((0.5, 10), (0.25, 8)) for state in states(WIDE, *LATER)],
        {
            "the signs do not alternate. Multiply by (-1) ** state.n.": lambda s, *t: my_pal(
                replace(s, n=0), *t
            ),
            "the sign is always negative. In Python -1 ** n is -(1 ** n), so write (-1) ** n.": lambda s, *t: (
                my_pal(replace(s, n=1), *t)
            ),
            "the signs start negative. The gain at n = 0 is positive.": lambda s, *t: -my_pal(s, *t),
            "P₀ is used for Pₙ. Use state.P.k_max.": lambda s, *t: my_pal(replace(s, P=WIDE), *t),
            "the denominator is λ*p. It should be λ*p − 1.": lambda s, star, p: my_pal(s, star, p + 1 / star),
            "you return the gain. The input is the gain times state.x.": lambda s, *t: my_pal(
                replace(s, x=1), *t
            ),
        },
    ),
}
