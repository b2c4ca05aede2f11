"""Find the labs of a lesson by running its cells here, with the exercises solved."""

import io
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from typing import Any
from unittest.mock import patch

import nbformat

from pa_core.course._kinds import Task
from pa_core.course.exercises import EXERCISES
from pa_core.lab import Lab

SOLUTIONS = {task.solution.__name__: task.solution for task in EXERCISES.values() if isinstance(task, Task)}


@cache
def run_lesson(lesson: Path) -> tuple[list[Lab], dict[str, Any]]:
    """Its labs, and its variables."""
    names: dict[str, Any] = {}
    with (
        patch.object(Lab, "__init__", autospec=True, side_effect=Lab.__init__) as made,
        redirect_stdout(io.StringIO()),
    ):
        for cell in nbformat.read(lesson, 4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
                names.update({name: SOLUTIONS[name] for name in names.keys() & SOLUTIONS.keys()})
    return [call.args[0] for call in made.call_args_list], names
