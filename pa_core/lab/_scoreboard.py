"""Lesson 07: the scoreboard, as a table and as a picture."""

import html
import math
from collections.abc import Mapping
from typing import Any

from IPython.display import HTML

from ..beyond.scoreboard import OPPONENTS, Score
from ._controls import choice
from ._live import Lab, Values
from ._panel import Axis
from ._scene import Layout, Scene
from ._style import INK, look, num

Board = Mapping[str, Mapping[str, Score]]  # controller -> opponent -> score
MEASURES = {"peak": "peak", "learning": "steps to λ*", "steady": "steady error", "effort": "effort"}


def score_table(board: Board) -> HTML:
    """Every score, with a block of rows for each opponent."""

    def row(tag: str, *cells: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    rows = []
    for opponent in OPPONENTS:
        rows.append(row("th", opponent, *MEASURES.values()))
        for who, scores in board.items():
            if score := scores.get(opponent):
                words = ("diverged", "never", "diverged", "diverged")
                cells = (
                    word if math.isinf(value) else num(value)
                    for value, word in zip(score, words, strict=True)
                )
                rows.append(row("td", str(who), *cells))
    return HTML(f"<table>{''.join(rows)}</table>")


def scoreboard_lab(board: Board, **start: Any) -> Lab:
    """The scores against one opponent at a time."""
    names = tuple(board)

    def draw(scene: Scene, v: Values) -> str:
        scores = {who: board[who][v.opponent] for who in names if v.opponent in board[who]}
        if not scores:
            raise ValueError(f"Nobody on this board has met the {v.opponent}. Add a row with Contest.enter.")
        for measure, label in MEASURES.items():
            labels = tuple(str(who)[:18].replace("$", r"\$") if measure == "peak" else "" for who in names)
            rows = Axis("", len(names) - 0.4, -0.6, tuple(range(len(names))), labels)
            if measure == "learning":
                axis = Axis(label, -1, 33, (0, 10, 20, 30))
            else:
                ticks = (1, 100, 1e4) if measure == "effort" else (1, 10, 100, 1e3)
                axis = Axis(f"{label} (log)", 0.5, 3 * ticks[-1], ticks, log_from=0.1)
            scene[measure].view(axis, rows)
            edge = axis.high * (0.97 if measure == "learning" else 0.75)
            scene[measure].dots([], [], INK, "off the scale, or never", marker=">")
            for who, score in scores.items():
                value, at, (color, marker) = getattr(score, measure), names.index(who), look(who)
                shown = min(max(value, axis.low), edge)
                scene[measure].line([axis.low, shown], [at, at], color, linewidth=3)
                scene[measure].dots(shown, at, color, marker=">" if value > edge else marker, markersize=10)
        ranking = sorted(scores, key=lambda who: scores[who].peak)
        return f"Peaks found, lowest first: {'; '.join(f'{who} {num(scores[who].peak)}' for who in ranking)}."

    controls = {"opponent": choice("opponent", OPPONENTS[0], OPPONENTS)}
    layout = Layout(
        ("peak peak peak peak peak" + " learning" * 3 + " steady" * 3 + " effort" * 3,),
        380,
        (170, 18, 18, 18),
    )
    return Lab("the scoreboard", layout, draw, controls, start)
