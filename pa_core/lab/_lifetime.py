"""A widget lives until it is closed, so running a cell again must close what its last run made."""

import gc
from collections.abc import Callable

import ipywidgets as widgets
from IPython.core.getipython import get_ipython

_by_cell: dict[str, tuple[str, list[Callable[[], None]]]] = {}


def close_on_rerun(close: Callable[[], None]) -> None:
    request: dict = getattr(get_ipython(), "get_parent", dict)()
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    execution = request["header"]["msg_id"]
    if _by_cell.setdefault(cell, (execution, []))[0] != execution:
        closers = _by_cell[cell][1]
        _by_cell[cell] = execution, []
        while closers:
            closers.pop()()
        gc.collect()  # figures are cycles that hold megabytes, which the collector does not weigh
    _by_cell[cell][1].append(close)


def close_tree(widget: widgets.Widget) -> None:
    for part in (
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ):
        if isinstance(part, widgets.Widget):
            close_tree(part)
    widget.unobserve_all()
    widget.close()
