"""SRSF's problem: minimise J(u) = max(M(u), η / (1 − Λ(u))). docs/methods.md derives what is used here."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ._geometry import Array
from ._validate import noise_bound, number
from .sets import UncertaintySet, as_set, pair_margin

STRICT = 1e-9  # a probe must lower the cost by this fraction
GRID = np.linspace(0, 1, 33)


def next_peak(x: float, u: ArrayLike, P: UncertaintySet, eta: float) -> Array:
    """M(u), the largest |x⁺| that nature can reach."""
    a, b = P.vertices.T
    return abs(a * x + b * np.asarray(u, dtype=float)[..., None]).max(axis=-1) + eta


def worst_outcome(x: float, u: ArrayLike, P: UncertaintySet, eta: float) -> tuple[Array, Array]:
    """Λ(u), the largest margin that any next state leaves, and a next state that leaves it."""
    inputs = np.asarray(u, dtype=float)
    pieces = max(1, inputs.size * len(P.vertices) ** 2 // 100_000)  # bounds the memory for large polygons
    parts = [_worst_pairs(x, piece, P.vertices, eta) for piece in np.array_split(inputs.ravel(), pieces)]
    margin, x_next = np.concatenate(parts, axis=1).reshape(2, *inputs.shape)
    return margin, x_next


def _worst_pairs(x: float, u: Array, vertices: Array, eta: float) -> Array:
    """Two plants survive together if their predictions y differ by 2η at most. Find the hardest two."""
    a, b = vertices.T
    y = a * x + b * u[:, None]
    y_i, y_j = y[:, :, None], y[:, None, :]  # the axes are u, i and j
    best = np.where(abs(y_i - y_j) <= 2 * eta, pair_margin(a[:, None], b[:, None], a, b), 0.0)
    x_next = (y_i + y_j) / 2

    # Otherwise they lie on edges i and j, and predict c + η and c − η, where c is the next state.
    after = np.arange(1, len(a) + 1) % len(a)
    y_low, y_high = np.minimum(y, y[:, after]), np.maximum(y, y[:, after])
    c_low = np.maximum(y_low[:, :, None] - eta, y_low[:, None, :] + eta)
    c_high = np.minimum(y_high[:, :, None] - eta, y_high[:, None, :] + eta)
    rise = y[:, after] - y
    row, i, j = np.nonzero((c_low <= c_high) & (rise[:, :, None] != 0) & (rise[:, None, :] != 0))
    c = np.array([c_low[row, i, j], c_high[row, i, j]])

    def on_edge(k: np.ndarray, level: Array) -> tuple[Array, Array]:
        share = ((level - y[row, k]) / rise[row, k]).clip(0, 1)
        return a[k] + share * (a[after] - a)[k], b[k] + share * (b[after] - b)[k]

    with np.errstate(all="ignore"):  # where there is no stationary point, t is NaN and the ends decide
        ends = np.array([*on_edge(i, c + eta), *on_edge(j, c - eta)])
        start, change = ends[:, 0], ends[:, 1] - ends[:, 0]
        (a_i, b_i, a_j, b_j), (da_i, db_i, da_j, db_j) = start, change
        # From one end (t = 0) to the other, the pair's margin is (n0 + n1 t + n2 t²) / (1 + r t), up to a factor.
        n0, n2 = a_i * b_j - a_j * b_i, da_i * db_j - da_j * db_i
        n1 = a_i * db_j + da_i * b_j - a_j * db_i - da_j * b_i
        r = (db_i + db_j) / (b_i + b_j)
        g = (n1 - n0 * r) / n2
        stationary = np.fmin(np.fmax(-g / (1 + np.sqrt(1 - r * g)), 0), 1)
    t = np.array([0 * stationary, stationary, 0 * stationary + 1])
    margins = abs(pair_margin(*(start[:, None] + t * change[:, None])))
    top = margins.argmax(axis=0), np.arange(len(row))
    wins = margins[top] > best[row, i, j]
    where = row[wins], i[wins], j[wins]
    best[where], x_next[where] = margins[top][wins], (c[0] + t[top] * (c[1] - c[0]))[wins]

    best, x_next = best.reshape(len(u), len(a) ** 2), x_next.reshape(len(u), len(a) ** 2)
    pick = np.arange(len(u)), best.argmax(axis=1)
    return np.array([best[pick], x_next[pick]])


def steady_peak(margin: ArrayLike, eta: float) -> Array:
    """η / (1 − λ), the level at which hostile noise can hold the state. Infinite for λ ≥ 1."""
    room = 1 - np.asarray(margin, dtype=float)
    return np.divide(eta, room, out=np.full(room.shape, np.inf), where=room > 0)


def cost(x: float, u: ArrayLike, P: UncertaintySet, eta: float) -> Array:
    """J(u)."""
    return np.maximum(next_peak(x, u, P, eta), steady_peak(worst_outcome(x, u, P, eta)[0], eta))


def affordable(x: float, P: UncertaintySet, eta: float, budget: float) -> tuple[float, float]:
    """The interval of inputs with M(u) ≤ budget."""
    a, b = P.vertices.T
    ends = np.array([(-(budget - eta) - a * x) / b, (budget - eta - a * x) / b])
    return float(ends.min(axis=0).max()), float(ends.max(axis=0).min())


def solve(x: float, P: UncertaintySet, eta: float) -> tuple[float, float]:
    """SRSF's input and its cost V_SRSF. The input is K(P) x unless another is strictly better."""
    x, margin, eta = number(x, "x"), as_set(P).margin, noise_bound(eta)
    if margin >= 1:
        raise ValueError(
            f"λ(P) is {margin:.4g}, but SRSF needs λ(P) < 1. Use PALC, which learns until it is."
        )
    if margin <= 0.5 or abs(x) * (1 - margin) >= eta:
        return P.gain * x, max(margin * abs(x) + eta, eta / (1 - margin))
    return _search(x, P, eta)


@lru_cache(maxsize=256)  # a lab or a search asks about the same state many times
def _search(x: float, P: UncertaintySet, eta: float) -> tuple[float, float]:
    calm = P.gain * x
    calm_cost = float(cost(x, calm, P, eta))
    if next_peak(x, calm, P, eta) >= calm_cost * (1 - STRICT):
        return calm, calm_cost
    low, high = affordable(x, P, eta, calm_cost)

    # Nothing is learned while the hardest pair predicts alike. On either side of that blind stretch J has
    # one valley, so a grid that closes in on its best point cannot be trapped.
    da, db = (P._hardest_pair[0] - P._hardest_pair[1]).tolist()
    if db:
        left, right = sorted([(-da * x - 2 * eta) / db, (-da * x + 2 * eta) / db])
    else:
        left, right = (calm, calm) if abs(da * x) > 2 * eta else (low, high)
    sides = []
    for start, end in [(max(right, low), high)] * (right < high) + [(min(left, high), low)] * (left > low):
        split = min(start, end) < calm < max(start, end)  # a narrow valley may lie around K(P) x
        sides += [(start, calm), (calm, end)] if split else [(start, end)]
    if not sides:
        return calm, calm_cost

    near, far = np.array(sides).T
    each = np.arange(len(sides))
    for _ in range(12):
        u = near[:, None] + (far - near)[:, None] * GRID
        J = cost(x, u, P, eta)
        best = (J + STRICT / 10 * next_peak(x, u, P, eta)).argmin(axis=1)  # of equals, the smallest kick
        # If all is flat, a valley can only hide at the far end.
        flat = J[each, best] >= eta / (1 - P.margin) * (1 - STRICT / 100)
        best[flat] = len(GRID) - 1
        around = (best[:, None] + [-1, 0, 1]).clip(0, len(GRID) - 1)
        near, middle, far = u[each[:, None], around].T
        costs = J[each[:, None], around]
        if not flat.any() and (np.ptp(costs, axis=1) <= STRICT * costs[:, 1]).all():
            break
    # The two sides tie at x = 0. The upper one comes first, and wins.
    winner = np.argmax(costs[:, 1] <= costs[:, 1].min() * (1 + 2 * STRICT))
    if costs[winner, 1] < calm_cost * (1 - STRICT):
        return float(middle[winner]), float(costs[winner, 1])
    return calm, calm_cost
