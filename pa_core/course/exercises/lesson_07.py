from dataclasses import replace

from ...simulation import State
from .._kinds import Question, Task
from ._cases import NARROW, WIDE, states


def my_greedy(state: State, u: float) -> float:
    low, high = state.P.reachable(state.x, u, state.eta)
    return high if abs(high) >= abs(low) else low


EXERCISES: dict[str, Question | Task] = {
    "found": Question(
        "Nature has shown one legal game. What could another game do?",
        "b",
        "A run that was found proves that the worst case is at least that high. Only a proof can cap it.",
        {
            "a": "The search tried only some of the infinitely many games.",
            "c": "The run is legal and can be replayed, so the worst case cannot be lower.",
        },
    ),
    "best_possible": Question(
        "Start from 1 + Δ for η = 1, and use the scaling lemma of lesson 03.",
        7,
        "With x₀ = 0 the whole game scales with η, which gives 2 × (1 + 2.5).",
        {3.5: "η is forgotten.", 4.5: "η multiplies both terms, since the first push is η as well."},
    ),
    "greedy": Task(
        "state.P.reachable(state.x, u, state.eta) gives both ends. Return the one farther from 0, with its sign.",
        my_greedy,
        [(state, u) for state in states(WIDE, NARROW) for u in (1, -7)],
        {
            "it always takes the upper end. The lower one may be farther from 0.": lambda s, u: s.P.reachable(
                s.x, u, s.eta
            )[1],
            "it returns a size. Nature must return the state, with its sign.": lambda s, u: abs(
                my_greedy(s, u)
            ),
            "η is forgotten.": lambda s, u: my_greedy(replace(s, eta=0), u),
            "P₀ is used for Pₙ, which would contradict the past.": lambda s, u: my_greedy(
                replace(s, P=WIDE), u
            ),
        },
    ),
}
