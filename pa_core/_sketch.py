"""A set's small self-portrait in SVG, which needs no plotting library."""

import numpy as np

from ._geometry import Array


def sketch(vertices: Array, margin: float) -> str:
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    span = np.where(high > low, high - low, 1.0)
    pixels = (vertices - (low + high) / 2) / span * (200, -110) + (180, 90)
    outline = " ".join(f"{left:.0f},{top:.0f}" for left, top in pixels)
    dots = "".join(f'<circle cx="{left:.0f}" cy="{top:.0f}" r="3"/>' for left, top in pixels)
    labels = [
        (80, 176, "middle", f"{low[0]:.3g}"),
        (280, 176, "middle", f"{high[0]:.3g}"),
        (180, 176, "middle", "a"),
        (62, 149, "end", f"{low[1]:.3g}"),
        (62, 39, "end", f"{high[1]:.3g}"),
        (62, 94, "end", "b"),
        (180, 18, "middle", f"λ = {round(margin, 9):.3g}"),
    ]
    text = "".join(
        f'<text x="{x}" y="{y}" text-anchor="{side}">{words}</text>' for x, y, side, words in labels
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="320" height="186" font-family="sans-serif" '
        'font-size="14"><rect width="320" height="186" fill="white"/>'
        '<path d="M68 25V157H295" fill="none" stroke="gray"/>'
        f'<polygon points="{outline}" fill="#c3ccd8" stroke="#33445c"/>{dots}{text}</svg>'
    )
