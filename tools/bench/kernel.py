"""Each lesson in a kernel of its own on one core, as on Binder: Run All time, and memory."""

import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
import psutil
from nbclient import NotebookClient

from .. import LESSONS
from . import report

MOVES = """
import gc, random
from pa_core.lab import Lab
sliders = [c for lab in gc.get_objects() if isinstance(lab, Lab) for c in lab.controls.values() if hasattr(c, "max")]
for _ in range(500):
    slider = random.choice(sliders)
    slider.value = random.uniform(slider.min, slider.max)
"""
SLACK = 6  # MB: room for bounded caches to fill, and for the outputs that IPython itself keeps


def measure_lesson(lesson: Path) -> tuple[float, list[float]]:
    """The Run All time, and the memory after it, after 500 slider moves, and after 20 re-runs of a lab."""
    notebook = nbformat.read(lesson, 4)
    lab = next(cell.source for cell in notebook.cells if cell.cell_type == "code" and "_lab(" in cell.source)
    client = NotebookClient(notebook, timeout=600, store_widget_state=False)
    start = time.perf_counter()
    with client.setup_kernel():
        kernel = psutil.Process(client.km.provisioner.pid)  # type: ignore[union-attr]
        for index, cell in enumerate(notebook.cells):
            client.execute_cell(cell, index)
        took, sizes = time.perf_counter() - start, [kernel.memory_info().rss / 1e6]
        for sources in ([MOVES], [lab] * 20):
            for source in sources:
                client.execute_cell(nbformat.v4.new_code_cell(source), 0)
            sizes.append(kernel.memory_info().rss / 1e6)
    return took, sizes


def measure() -> Iterator[bool]:
    me = psutil.Process()
    if hasattr(me, "cpu_affinity"):
        me.cpu_affinity(me.cpu_affinity()[:1])  # the kernels inherit it
    else:
        print("       This system cannot pin a process to one core, so the times are optimistic.")
    rows = []
    for lesson in LESSONS:
        took, sizes = measure_lesson(lesson)
        print(
            f"       {lesson.stem}: Run All {took:.1f} s; MB {' → '.join(f'{size:.0f}' for size in sizes)}",
            flush=True,
        )
        rows.append(sizes)
    yield report("largest kernel, MB", max(map(max, rows)), 250)
    yield report("growth over 500 slider moves, MB", max(moved - ran for ran, moved, _ in rows), SLACK)
    yield report("growth over 20 re-runs, MB", max(rerun - moved for _, moved, rerun in rows), SLACK)
