from .._kinds import Question, Task
from ._cases import CORNERS


def my_margin(corners: list) -> float:
    return max((ai * bj - aj * bi) / (bi + bj) for ai, bi in corners for aj, bj in corners)


def _neighbours_only(corners: list) -> float:
    return max(my_margin([corners[i - 1], corners[i]]) for i in range(len(corners)))


def _one_order(corners: list, skip: int = 0) -> float:
    pairs = [(p, q) for i, p in enumerate(corners) for q in corners[i + skip :]]
    return max((ai * bj - aj * bi) / (bi + bj) for (ai, bi), (aj, bj) in pairs)


EXERCISES: dict[str, Question | Task] = {
    "box": Question(
        "Find the centre, its deadbeat gain, and the two half-widths.",
        0.65,
        "The centre is (1, 2), so |k_av| = 0.5, and λ = 0.4 + 0.5 × 0.5.",
        {
            1.3: "You used full widths. Δa and Δb are half-widths.",
            0.15: "Use the size of k_av. The two terms never cancel.",
            0.9: "Δb is weighted by |k_av|.",
        },
    ),
    "promise": Question(
        "V_RSF is the larger of the first step's bound and the steady bound.",
        9,
        "The first step can reach 0.8 × 10 + 1 = 9, which is more than the steady 1 / 0.2 = 5.",
        {
            5: "That is the steady bound. From so far out, the first step is worse.",
            8: "η is forgotten in the first step.",
            10: "The peak counts from x₁ on.",
            14: "Take the larger of the two terms, not their sum.",
        },
    ),
    "margin": Task(
        "Two nested loops over the corners, and a max. A corner paired with itself gives 0.",
        my_margin,
        [(corners,) for corners in CORNERS if len(corners) > 1],
        {
            "only neighbouring corners are paired. The hardest pair is often a diagonal.": _neighbours_only,
            "each pair is tried in one order only. Swapping i and j flips the sign, so try both.": _one_order,
            "each pair is tried once, so a negative value is missed. Try both orders.": lambda c: _one_order(
                c, 1
            ),
            "the division by bᵢ + bⱼ is missing.": lambda c: max(
                ai * bj - aj * bi for ai, bi in c for aj, bj in c
            ),
            "you take the least pair value. The margin is the largest.": lambda c: -my_margin(c),
        },
    ),
}
