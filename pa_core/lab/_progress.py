"""A progress bar for long work."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

import ipywidgets as widgets
from IPython.display import display

from ._lifetime import close_on_rerun, close_tree

T = TypeVar("T")


def progress(items: Iterable[T], label: str) -> Iterator[T]:
    """Yield the items, and show how many are done."""
    todo = list(items)
    bar, count = widgets.IntProgress(max=len(todo)), widgets.Label(f"{label}: 0 of {len(todo)}")
    row = widgets.HBox([bar, count])
    close_on_rerun(lambda: close_tree(row))
    display(row._repr_mimebundle_() | {"text/plain": label}, raw=True)
    for done, item in enumerate(todo, start=1):
        yield item
        bar.value, count.value = done, f"{label}: {done} of {len(todo)}"
