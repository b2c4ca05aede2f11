"""The inputs of a lab. Each has a `value` that can be observed."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets

from .._validate import number

STEP = 0.05  # of a and b, under the mouse and the arrow keys


def _look(label: str, width: int = 290) -> dict[str, Any]:
    return {"description": label, "layout": {"width": f"{width}px"}, "style": {"description_width": "94px"}}


def slider(
    label: str, value: float, low: float, high: float, step: float, width: int = 290
) -> widgets.Widget:
    if isinstance(step, int):
        return widgets.IntSlider(value, low, high, step, **_look(label, width))
    digits = max(1, len(f"{step:g}".partition(".")[2]))
    return widgets.FloatSlider(
        value, min=low, max=high, step=step, readout_format=f".{digits}f", **_look(label, width)
    )


def choice(label: str, value: str, options: Sequence[str]) -> widgets.Widget:
    return widgets.Dropdown(options=options, value=value, **_look(label))


def toggle(label: str, value: bool = False) -> widgets.Widget:
    return widgets.Checkbox(
        value, description=label, indent=False, layout={"width": "auto", "margin": "2px 14px"}
    )


class Memory(traitlets.HasTraits):
    """A value that buttons change, such as the moves of a game so far."""

    value: Any = traitlets.Any()


class Handles(anywidget.AnyWidget):
    """Points (a, b) that can be dragged on the panel named "set"."""

    _esm = Path(__file__).with_name("_handles.js").read_text(encoding="utf-8")
    _css = """
        .pa-handles { position: absolute !important; inset: 0; pointer-events: none; }
        .pa-handles button { position: absolute; width: 24px; height: 24px; margin: -12px; padding: 0;
            border: 1.5px solid #1a1a1a; background: none; cursor: move;
            pointer-events: auto; touch-action: none; }
        .pa-handles .pa-plant { border-radius: 50%; width: 16px; height: 16px; margin: -8px; }
        .pa-handles button:hover, .pa-handles button:focus { outline: 3px solid #0072B2; }
    """
    value: Any = traitlets.List().tag(sync=True)
    kind = traitlets.Unicode("corner").tag(sync=True)
    step = traitlets.Float(STEP).tag(sync=True)
    frame: Any = traitlets.List().tag(
        sync=True
    )  # where the axes are, and their limits; empty hides the points


def admitted(control: Any, name: str, value: Any) -> Any:
    """The value as the control stores it. Widgets would clamp or round a bad one in silence."""
    if isinstance(control, Handles):
        if np.array(value, dtype=object).shape != np.shape(control.value):
            raise ValueError(f"{name} is {value!r}. Give {len(control.value)} pairs (a, b); they may repeat.")
        return [[number(a, "a"), number(b, "b")] for a, b in value]
    if isinstance(control, Memory):
        if isinstance(control.value, tuple):
            if np.ndim(value) != 1:
                raise ValueError(f"{name} is {value!r}. Give a list of numbers.")
            return tuple(number(item, f"An entry of {name}") for item in value)
        return value
    if isinstance(control, widgets.Dropdown | widgets.Checkbox):
        options = getattr(control, "options", (False, True))
        if value not in options:
            raise ValueError(f"{name} is {value!r}. Give one of {options}.")
        return options[options.index(value)]
    whole = isinstance(control, widgets.IntSlider)
    if not control.min <= number(value, name) <= control.max or (whole and value % 1):
        kind = "whole number" if whole else "number"
        raise ValueError(f"{name} is {value}. Give a {kind} from {control.min:g} to {control.max:g}.")
    return value
