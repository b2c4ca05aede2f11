"""One pair of axes. A lab describes each frame afresh, and the panel reuses its artists."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from ._style import INK, num, power_of_ten


class Axis(NamedTuple):
    label: str
    low: float
    high: float
    ticks: tuple[float, ...] | None = None
    names: tuple[str, ...] | None = None
    log_from: float | None = None  # logarithmic beyond ± this, and linear within


class Panel:
    def __init__(self, ax: Axes, live: bool) -> None:
        self.ax, self._live = ax, live
        self._pool: dict[tuple, Any] = {}
        self._applied: list[Axis | None] = [None, None]
        self._backdrop: Callable[[Axes], None] | None = None
        ax.set(facecolor="white", axisbelow=True, autoscale_on=False)
        ax.grid(color="#e4e4e4")
        ax.spines[["top", "right"]].set_visible(False)
        ax.tick_params(labelsize=11, colors=INK, pad=2)
        ax.set_title("", y=1)  # a fixed y spares matplotlib measuring every label on every draw
        self.begin()

    def begin(self) -> None:
        self.axes: tuple[Axis, Axis] | None = None
        self.artists: list[Artist] = []
        self.legend: dict[str, tuple] = {}
        self._used: Counter[tuple] = Counter()

    def view(self, x: Axis, y: Axis) -> None:
        """Set the axes. A panel without a view stays blank."""
        self.axes = x, y

    def apply(self) -> None:
        self.ax.set_visible(self.axes is not None)
        for i, spec in enumerate(self.axes or ()):
            if spec == self._applied[i]:
                continue
            name, axis = "xy"[i], (self.ax.xaxis, self.ax.yaxis)[i]
            if spec.log_from:
                getattr(self.ax, f"set_{name}scale")("symlog", linthresh=spec.log_from)
            elif axis.get_scale() != "linear":
                getattr(self.ax, f"set_{name}scale")("linear")
            getattr(self.ax, f"set_{name}lim")(spec.low, spec.high)
            axis.set_label_text(spec.label, fontsize=12, color=INK)
            axis.set_minor_locator(NullLocator())
            axis.set_major_locator(
                MaxNLocator(6, steps=[1, 2, 5, 10]) if spec.ticks is None else FixedLocator(spec.ticks)
            )
            axis.set_major_formatter(FuncFormatter(_tick_text(spec)))
            self._applied[i] = spec

    def backdrop(self, paint: Callable[[Axes], None]) -> None:
        """Paint something that never changes, once, into the background."""
        if self._backdrop is None:
            self._backdrop = paint
            paint(self.ax)

    def _artist(self, kind: str, style: dict[str, Any], label: str, make: Callable[..., Artist]) -> Any:
        key = kind, tuple(style.items())
        self._used[key] += 1
        slot = key, self._used[key]
        if slot not in self._pool:
            self._pool[slot] = self.ax.add_artist(make(**style))
            self._pool[slot].set_animated(self._live)
        self.artists.append(self._pool[slot])
        if label:
            self.legend[label] = key
        return self._pool[slot]

    def line(self, x: ArrayLike, y: ArrayLike, color: str, label: str = "", **style: Any) -> None:
        style = {"color": color, "linewidth": 2, "markersize": 5, "zorder": 3, **style}
        self._artist("line", style, label, partial(Line2D, [], [])).set_data(x, y)

    def dots(self, x: ArrayLike, y: ArrayLike, color: str, label: str = "", **style: Any) -> None:
        style = {"linestyle": "none", "marker": "o", "markersize": 9, "zorder": 5} | style
        self.line(np.atleast_1d(x), np.atleast_1d(y), color, label, **style)

    def level(self, y: float, color: str, label: str = "", **style: Any) -> None:
        assert self.axes
        self.line([self.axes[0].low, self.axes[0].high], [y, y], color, label, **style)

    def moment(self, x: float, color: str, label: str = "", **style: Any) -> None:
        assert self.axes
        self.line([x, x], [self.axes[1].low, self.axes[1].high], color, label, **style)

    def areas(
        self, polygons: Sequence[ArrayLike], color: str, label: str = "", shades: Any = None, **style: Any
    ) -> None:
        style = {"facecolor": color, "edgecolor": "none", "zorder": 2} | style
        artist = self._artist("area", style, label, partial(PolyCollection, []))
        artist.set_verts(polygons)
        if shades is not None:
            artist.set_facecolor(shades)

    def between(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, color: str, label: str = "", **style: Any
    ) -> None:
        x, low, high = np.broadcast_arrays(x, low, high)
        self.areas([np.column_stack([np.r_[x, x[::-1]], np.r_[low, high[::-1]]])], color, label, **style)


def _tick_text(spec: Axis) -> Callable[[float, Any], str]:
    if spec.ticks and spec.names:
        names = dict(zip(spec.ticks, spec.names, strict=True))
        return lambda value, _: names.get(value, "")
    return power_of_ten if spec.log_from else lambda value, _: num(value)
