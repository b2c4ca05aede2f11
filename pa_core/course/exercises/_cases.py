"""Sets and states that several exercises are tried on."""

from ...sets import UncertaintySet
from ...simulation import State

WIDE = UncertaintySet.box(a=(-3, 3), b=(0.1, 3))
NARROW = UncertaintySet.box(a=(1.5, 2.5), b=(0.8, 1.2))
CORNERS: list[list] = [
    [(1, 1), (2, 1)],
    [(1, 1), (2, 1), (2, 2), (1, 2)],
    [(-2, 1), (1, 2), (0, 4)],
    [(2, 1)],
    [(1, -1), (3, -2), (0, -3)],
    [(1, 1), (4, 3), (3.5, 3), (0.8, 1.5), (0.7, 1.2)],
    WIDE.vertices.tolist(),
    NARROW.vertices.tolist(),
]


def states(P0: UncertaintySet, *later: UncertaintySet) -> list[State]:
    """The first state of a run, then states in which the set has shrunk."""
    moments = [(1, 2.0, 1.0), (2, -8.0, 1.0), (3, 12.0, 0.5), (6, -5.0, 0.5)]
    return [State(0, 1.0, P0, 1.0), *(State(n, x, P, eta) for P in later for n, x, eta in moments)]
