from ...sets import UncertaintySet
from ...simulation import State
from .._kinds import Question, Task
from ._cases import NARROW, states


def my_wrsf(state: State) -> float:
    return state.P.gain * state.x


def _mean_plant(state: State) -> float:
    a, b = state.P.vertices.mean(axis=0)
    return float(-a / b * state.x)


LATER = UncertaintySet.box((2, 2.5), (0.8, 1)), UncertaintySet([(1.5, 1), (2, 1.2), (1.5, 1.2)])

EXERCISES: dict[str, Question | Task] = {
    "scaling": Question(
        "Both x₀ and η have been multiplied by the same size. Does the sign of x₀ matter?",
        21,
        "Scaling by 3 triples V, and the sign of x₀ makes no difference.",
        {
            -21: "V is a size, so it is never negative.",
            7: "V scales with x₀ and η.",
            63: "Scale once, not twice.",
        },
    ),
    "ahead": Question(
        "For each input, nature picks the reply with the highest of all the costs. You then pick the input.",
        6,
        "The first input costs max(2, 9, 1, 4) = 9, and the second max(6, 3, 5, 5) = 6. The kick is worth it.",
        {
            9: "That is the cost of the first input. Can the second do better?",
            10: "Now and later are not added. A peak is the larger of them.",
            2: "That counts only the next state. The future counts too.",
            5: "Nature picks the reply that is worst for you, and the cost now counts too.",
        },
    ),
    "wrsf": Task(
        "state.P is the current set Pₙ, and every set knows its own gain.",
        my_wrsf,
        [(state,) for state in states(NARROW, *LATER)],
        {
            "P₀ is used for Pₙ, which makes it RSF. Use state.P.": lambda s: NARROW.gain * s.x,
            "the sign is flipped. K(P) carries its own sign.": lambda s: -my_wrsf(s),
            "you return the gain. The input is the gain times state.x.": lambda s: s.P.gain,
            "you cancel the average plant. That is K(P) for a box, but not for other shapes.": _mean_plant,
        },
    ),
}
