from .._kinds import Question, Task


def my_misfit(x: list, u: list, a: float, b: float) -> float:
    return max(abs(x[n + 1] - a * x[n] - b * u[n]) for n in range(len(u)))


def _noise(x: list, u: list, a: float, b: float) -> list[float]:
    return [x[n + 1] - a * x[n] - b * u[n] for n in range(len(u))]


RECORDS = [
    ([1, 3], [1]),
    ([0, 1, -2], [1, 0]),
    ([2, 0, 1, 5], [-1, 2, 1]),
    ([1, -4, 2, 0, 1], [0.5, 3, -1, 2]),
]

EXERCISES: dict[str, Question | Task] = {
    "hill": Question(
        "Gravity takes g sin θ from the speed every second. Mind the degrees.",
        0.513,
        "9.8 × sin 3° × 1 s. The mass cancels.",
        {
            -0.513: "Give the size of the change.",
            1.383: "The sine was taken of 3 radians. Use np.radians(3).",
            9.787: "The slope pulls with the sine, not the cosine.",
        },
    ),
    "not_refuted": Question(
        "Can a wrong model survive a gentle experiment?",
        "c",
        "A set that is not empty shows only that some plant of the model fits this record.",
        {
            "a": "Data can refute a model, but never prove it: the next step may empty the set.",
            "b": "In the lab, the set can lose the true plant before it becomes empty.",
        },
    ),
    "misfit": Task(
        "The noise at step n would have to be x[n + 1] − a x[n] − b u[n]. Take the largest size.",
        my_misfit,
        [(*record, *plant) for record in RECORDS for plant in ((1, 1), (0.5, -2), (2, 3))],
        {
            "the absolute value is missing. Noise counts in both directions.": lambda *c: max(_noise(*c)),
            "you average the errors. η must cover the worst one.": lambda *c: (
                sum(map(abs, _noise(*c))) / len(c[1])
            ),
            "the last step is left out.": lambda *c: max(map(abs, _noise(*c)[:-1]), default=0),
        },
    ),
}
