"""A kept Agg figure. Axes and legend are drawn once and cached as pixels; a frame draws only the data."""

import struct
import textwrap
import zlib
from collections import defaultdict
from collections.abc import Callable, Hashable
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..simulation import Run
from ._panel import Panel
from ._style import ALARM, INK

WIDTH, HEADER = 1000, 54  # pixels; the header holds the legend, or the reason why there is no picture
LEFT, RIGHT, TOP, BOTTOM = 82, 26, 10, 48  # around each pair of axes
KEPT = 16  # backgrounds for each panel; compressed, each is a few kilobytes


class Layout(NamedTuple):
    rows: tuple[str, ...]  # such as ("x set", "u set"); a repeated name spans cells
    height: int = 420
    gutters: tuple[int, ...] = ()  # room left of each panel, where LEFT does not suit


class Scene:
    """What a lab draws on: named panels, and a place for the run and the greyed-out controls."""

    def __init__(self, layout: Layout, live: bool = True) -> None:
        self.height = layout.height
        self.figure = Figure((WIDTH / 100, self.height / 100), dpi=100, facecolor="white")
        self._canvas = FigureCanvasAgg(self.figure)
        self._backgrounds: dict[str, dict[Hashable, bytes]] = defaultdict(dict)
        self.panels: dict[str, Panel] = {}
        self.cells: dict[str, tuple[slice, slice]] = {}

        grid = np.array([row.split() for row in layout.rows])
        tops = np.linspace(HEADER, self.height, grid.shape[0] + 1).astype(int)
        lefts = np.linspace(0, WIDTH, grid.shape[1] + 1).astype(int)
        for name, gutter in zip_longest(dict.fromkeys(grid.ravel().tolist()), layout.gutters, fillvalue=LEFT):
            rows, columns = np.nonzero(grid == name)
            top, bottom = tops[rows.min()], tops[rows.max() + 1]
            left, right = lefts[columns.min()], lefts[columns.max() + 1]
            self.cells[str(name)] = slice(top, bottom), slice(left, right)
            width, height = right - left - gutter - RIGHT, bottom - top - TOP - BOTTOM
            box = left + gutter, self.height - bottom + BOTTOM, width, height
            ax = self.figure.add_axes(tuple(np.divide(box, (WIDTH, self.height) * 2)))
            self.panels[str(name)] = Panel(ax, live)
        self.begin()

    def __getitem__(self, name: str) -> Panel:
        return self.panels[name]

    def begin(self) -> None:
        self.run: Run | None = None
        self.problem = ""
        self.idle: dict[str, str] = {}  # control -> why it has no effect just now
        for panel in self.panels.values():
            panel.begin()

    def _entries(self) -> dict[str, tuple]:
        return {label: key for panel in self.panels.values() for label, key in panel.legend.items()}

    def _header(self) -> Any:
        middle = 0.5, 1 - HEADER / 2 / self.height
        if self.problem:
            text = textwrap.fill(self.problem, 96, max_lines=2, placeholder=" …")
            return self.figure.text(
                *middle, text, ha="center", va="center", size=12, c=ALARM, parse_math=False
            )
        entries = self._entries()
        handles = [
            Line2D([], [], **dict(style)) if kind == "line" else Patch(**dict(style))
            for kind, style in entries.values()
        ]
        one_row = sum(len(label) + 6 for label in entries) <= 110
        legend = self.figure.legend(
            handles,
            list(entries),
            loc="center",
            bbox_to_anchor=middle,
            ncols=max(1, len(entries) if one_row else (len(entries) + 1) // 2),
            frameon=False,
            fontsize=11.5,
            labelcolor=INK,
            labelspacing=0.25,
            columnspacing=1.3,
            handletextpad=0.5,
            borderpad=0,
        )
        for label in legend.get_texts():
            label.set_parse_math(False)
        return legend

    def finish(self) -> Figure:
        """The frame as an ordinary figure."""
        for panel in self.panels.values():
            panel.apply()
        self._header()
        return self.figure

    def png(self) -> bytes:
        """The frame, blitted."""
        renderer = self._canvas.get_renderer()
        pixels = np.asarray(renderer.buffer_rgba())

        def background(
            name: str, cell: tuple[slice, slice], key: Hashable, draw: Callable[[Any], Any]
        ) -> None:
            cache = self._backgrounds[name]
            if key in cache:
                cache[key] = cache.pop(key)  # now the newest
                pixels[cell] = np.frombuffer(zlib.decompress(cache[key]), np.uint8).reshape(
                    pixels[cell].shape
                )
                return
            pixels[cell] = 255
            draw(renderer)
            cache[key] = zlib.compress(pixels[cell].tobytes(), 1)
            if len(cache) > KEPT:
                del cache[next(iter(cache))]

        def draw_header(renderer: Any) -> None:
            header = self._header()
            header.draw(renderer)
            header.remove()

        for name, panel in self.panels.items():
            panel.apply()
            background(name, self.cells[name], panel.axes, panel.ax.draw)
            for artist in sorted(panel.artists, key=lambda artist: artist.zorder):
                artist.draw(renderer)
        key = self.problem or tuple(self._entries().items())
        background("", (slice(0, HEADER), slice(0, WIDTH)), key, draw_header)
        return encode(pixels)


def encode(pixels: np.ndarray) -> bytes:
    """RGBA pixels as a PNG. Pillow tries five filters on each row, which would take most of a frame's time."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)  # each row starts with its filter: 0, none
    rows[:, 1:] = pixels.reshape(height, -1)
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
