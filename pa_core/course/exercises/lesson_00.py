from ...simulation import State
from .._kinds import Question, Task
from ._cases import WIDE, states


def my_controller(state: State) -> float:
    a, b = -1.6, 2
    return -a / b * state.x


EXERCISES: dict[str, Question | Task] = {
    "deadbeat": Question(
        "Solve a x + b u = 0 for u.",
        -12,
        "u = −(a / b) x = −4 × 3, and only the noise is left.",
        {
            -4: "That is the gain. Multiply it by x.",
            12: "Check the sign: b u must cancel a x.",
            -6: "That is −a x. The input acts through b, so divide by it.",
        },
    ),
    "wrong_machine": Question(
        "With u = k x, the state is multiplied by a + b k at each step.",
        -4,
        "2 + 1.5 × (−4) = −4. The feedback doubles the growth that it was meant to stop.",
        {
            4: "That is the pole's size. Give its sign too.",
            0: "That is the pole on the machine with b = 0.5.",
        },
    ),
    "controller": Task(
        "The deadbeat gain is −a / b, and the input is the gain times state.x.",
        my_controller,
        [(state,) for state in states(WIDE, WIDE)],
        {
            "the sign is flipped. The gain is −a / b, and here a is negative.": lambda s: -0.8 * s.x,
            "you return the gain. The input is the gain times state.x.": lambda s: 0.8,
            "b is forgotten. The gain is −a / b.": lambda s: 1.6 * s.x,
        },
    ),
}
