"""The one live-figure mechanism: controls in, a picture and a sentence out."""

import base64
import html
import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from ..simulation import Run
from ._controls import Handles, Memory, admitted
from ._lifetime import close_on_rerun, close_tree
from ._scene import WIDTH, Layout, Scene

Values = SimpleNamespace
Draw = Callable[[Scene, Values], str]  # draws, and returns the caption; a ValueError becomes the caption
Button = Mapping[str, Any] | Callable[[Values], Mapping[str, Any]]  # the values that a click sets

CSS = """<style>
.pa-lab .widget-inline-hbox .widget-readout { min-width: 46px; max-width: 46px; }
.pa-lab .widget-play { width: 90px; }
</style>"""

# JupyterLab runs callbacks on other threads than cells, and matplotlib is not thread-safe.
_drawing = threading.RLock()


class Lab:
    """A live figure. Three names of controls have a meaning here.

    "n" gets play, pause and step buttons. "corners" are dragged on the panel "set", and so are "a" and
    "b", as one point, if `drag_plant` is set.
    """

    def __init__(
        self,
        title: str,
        layout: Layout,
        draw: Draw,
        controls: dict[str, Any],
        start: Mapping[str, Any],
        buttons: Mapping[str, Button] | None = None,
        drag_plant: bool = False,
    ) -> None:
        self.title, self.controls = title, controls
        self._layout, self._draw = layout, draw
        self._scene: Scene | None = None
        self._holding = False
        self._image = widgets.Image(format="png", width=WIDTH, layout={"width": "100%", "margin": "0"})
        self._words = widgets.HTML(layout={"min_height": "64px", "max_width": f"{WIDTH}px"})
        self._plant = Handles(kind="plant", value=[[0, 0]]) if drag_plant else None
        self._buttons: dict[str, widgets.Button] = {}
        self._widget = self._assemble(buttons or {})
        close_on_rerun(self.close)
        self._scene = Scene(layout)
        for control in controls.values():
            control.observe(self._refresh, "value")
        self.set(**start)
        self._start = self.values
        if self._plant:
            self._plant.observe(self._plant_moved, "value")

    def _button(self, label: str, action: Button) -> widgets.Button:
        button = self._buttons[label] = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self.set(**(action(Values(**self.values)) if callable(action) else action)))
        return button

    def _assemble(self, buttons: Mapping[str, Button]) -> widgets.Widget:
        handles = [c for c in (*self.controls.values(), self._plant) if isinstance(c, Handles)]
        bar = [c for c in self.controls.values() if isinstance(c, widgets.Checkbox)]
        inputs = [c for c in self.controls.values() if not isinstance(c, Handles | Memory | widgets.Checkbox)]
        bar += [self._button(label, action) for label, action in buttons.items()]
        if n := self.controls.get("n"):
            play = widgets.Play(n.value, min=n.min, max=n.max, interval=600, show_repeat=False)
            widgets.link((n, "value"), (play, "value"))
            back = self._button("‹ Back", lambda v: {"n": max(v.n - 1, n.min)})
            bar = [play, back, self._button("Step ›", lambda v: {"n": min(v.n + 1, n.max)}), *bar]
        bar.append(self._button("Reset", lambda v: self._start))
        rows = [widgets.Box(row, layout={"flex_flow": "row wrap"}) for row in (inputs, bar)]
        picture = widgets.Box(
            [self._image, *handles], layout={"max_width": f"{WIDTH}px", "overflow": "visible"}
        )
        picture.layout.display = "grid"
        return widgets.VBox(
            [widgets.HTML(CSS, layout={"display": "none"}), *rows, picture, self._words]
        ).add_class("pa-lab")

    @property
    def values(self) -> dict[str, Any]:
        """The value of each control, by name."""
        values = {name: control.value for name, control in self.controls.items()}
        # A browser's slider can send 0.5000000000000001, which would fall on the wrong side of a rule.
        return {
            name: round(value, 12) if isinstance(value, float) else value for name, value in values.items()
        }

    def set(self, **values: Any) -> None:
        """Move some controls, and draw once. If a value is refused, nothing moves."""
        if unknown := sorted(values.keys() - self.controls.keys()):
            raise ValueError(
                f"This lab has no control {unknown[0]!r}. Use one of: {', '.join(self.controls)}."
            )
        values = {name: admitted(self.controls[name], name, value) for name, value in values.items()}
        with _drawing:
            self._holding = True
            try:
                for name, value in values.items():
                    self.controls[name].value = value
            finally:
                self._holding = False
            self._refresh()

    def reset(self) -> None:
        """Go back to the values that the lab opened with."""
        self.set(**self._start)

    def _plant_moved(self, change: Any) -> None:
        if change.new != [[self.controls["a"].value, self.controls["b"].value]]:
            self.set(**dict(zip("ab", change.new[0], strict=True)))

    def _describe(self, scene: Scene) -> str:
        scene.begin()
        try:
            return self._draw(scene, Values(**self.values))
        except ValueError as error:
            scene.problem = str(error)
            return scene.problem

    def _refresh(self, _change: Any = None) -> None:
        with _drawing:
            if self._holding or (scene := self._scene) is None:
                return
            try:
                self.caption = self._describe(scene)
            except Exception as error:  # a fault of ours: report it, but leave no stale picture
                scene.begin()
                self.caption = scene.problem = f"The lab failed ({error!r}). Press Reset."
                raise
            finally:
                self._show(scene)

    def _show(self, scene: Scene) -> None:
        self._image.value = scene.png()
        self.run: Run | None = scene.run
        self.problem = scene.problem
        reasons: dict[str, list[str]] = {}
        for name, control in self.controls.items():
            if hasattr(control, "disabled"):
                control.disabled = name in scene.idle
                if control.disabled:
                    reasons.setdefault(scene.idle[name], []).append(control.description)
        notes = " ".join(f"Greyed out ({', '.join(names)}): {why}." for why, names in reasons.items())
        self._words.value = (
            f'<div role="status" style="line-height:1.4;font-size:15px">{html.escape(self.caption)}</div>'
            f'<div style="line-height:1.4;opacity:.75">{html.escape(notes)}</div>'
        )

        frame = []
        if "set" in scene.panels and (axes := scene["set"].axes) and not self.values.get("follow"):
            frame = [*scene["set"].ax.get_position().bounds, *axes[0][1:3], *axes[1][1:3]]
        if "corners" in self.controls:
            self.controls["corners"].frame = frame
        if self._plant:
            self._plant.frame = [] if "a" in scene.idle else frame
            self._plant.value = [[self.controls["a"].value, self.controls["b"].value]]

    @property
    def figure(self) -> Figure:
        """The current picture as a new matplotlib figure, which is yours to change."""
        with _drawing:
            scene = Scene(self._layout, live=False)
            self._describe(scene)
            return scene.finish()

    def save(self, path: str | Path) -> None:
        """Write the current picture to a .png, .svg or .pdf file."""
        path = Path(path)
        if path.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise ValueError(f"Cannot tell the format of {path.name!r}. End the name in .png, .svg or .pdf.")
        if not path.parent.is_dir():
            raise ValueError(f"The folder {str(path.parent)!r} does not exist. Create it, or choose another.")
        with _drawing:
            self.figure.savefig(path, dpi=200)

    def close(self) -> None:
        """Free the widgets and the pixels. `run`, `figure` and `save` still work."""
        if self._scene is None:
            return
        self._scene = None
        close_tree(self._widget)
        # IPython keeps every result that a cell has shown, so a closed lab must be small.
        self.controls = {name: Memory(value=value) for name, value in self.values.items()}
        del self._widget, self._image, self._words, self._plant, self._buttons

    def _repr_mimebundle_(self, **_: Any) -> Any:
        if self._scene is None:
            return {"text/plain": f"Lab: {self.title} (closed; run its own cell again)"}
        # The still is for readers without a kernel. The fixed text is what nbval compares.
        still = {
            "image/png": base64.b64encode(self._image.value).decode(),
            "text/plain": f"Lab: {self.title}",
        }
        return self._widget._repr_mimebundle_() | still, {"image/png": {"alt": self.caption}}
