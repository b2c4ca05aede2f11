"""Every hint, solution and named mistake of the course, in one file for each lesson."""

from .._kinds import Question, Task
from . import (
    lesson_00,
    lesson_01,
    lesson_02,
    lesson_03,
    lesson_04,
    lesson_05,
    lesson_06,
    lesson_07,
    lesson_08,
)

EXERCISES: dict[str, Question | Task] = {
    name: exercise
    for lesson in (
        lesson_00,
        lesson_01,
        lesson_02,
        lesson_03,
        lesson_04,
        lesson_05,
        lesson_06,
        lesson_07,
        lesson_08,
    )
    for name, exercise in lesson.EXERCISES.items()
}
