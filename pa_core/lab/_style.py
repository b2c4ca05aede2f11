"""Colours and number formats. The colours are Okabe and Ito's and Paul Tol's, made for colour-blind readers."""

import math

INK, GREY, SET, STRIP, ALARM = "#1a1a1a", "#777777", "#33445c", "#F0E442", "#9c2a00"

# One colour and one marker for each controller, in every lesson.
LOOKS = {
    "RSF": ("#E69F00", "s"),
    "WRSF": ("#0072B2", "o"),
    "SRSF": ("#009E73", "^"),
    "PAL": ("#D55E00", "v"),
    "PALC": ("#AA3377", "D"),
    "PALC, then SRSF": ("#AA3377", "D"),
    "PALC, then WRSF": ("#CC79A7", "d"),
    "PALC with dither": ("#332288", "P"),
    "least squares": ("#56B4E9", "X"),
    "deadbeat": ("#999999", "p"),
    "yours": (INK, "o"),
}
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def look(who: str) -> tuple[str, str]:
    return LOOKS.get(who, LOOKS["yours"])


def colour(who: str) -> str:
    return look(who)[0]


def sub(n: int) -> str:
    return str(n).translate(SUBSCRIPT)


def num(value: float) -> str:
    """About three digits, with rounding dust shown as 0."""
    if math.isinf(value):
        return "∞"
    value = round(float(value), 10) + 0.0
    if 1000 <= abs(value) < 1e7:
        return f"{value:,.0f}".replace("-", "−")
    digits, _, power = f"{value:.3g}".partition("e")
    if power:
        digits = f"{digits}×10{str(int(power)).translate(SUPERSCRIPT)}"
    return digits.replace("-", "−")


def power_of_ten(value: float, _position: object = None) -> str:
    """A short tick label for a logarithmic axis."""
    if value == 0 or 0.01 <= abs(value) < 1000:
        return num(value)
    return f"{'−' * int(value < 0)}10{str(round(math.log10(abs(value)))).translate(SUPERSCRIPT)}"


def round_up(value: float, steps: tuple[int, ...] = (1, 2, 5)) -> float:
    """The next of …, 1, 2, 5, 10, …. Limits that move in such steps keep the axes steady."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (*steps, 10, 20) if step * decade >= value)
