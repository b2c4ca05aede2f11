"""Every hint, solution and named mistake of the course, in one file for each lesson."""

from importlib import import_module

from .._kinds import Question, Task

EXERCISES: dict[str, Question | Task] = {
    name: exercise
    for n in range(9)
    for name, exercise in import_module(f".lesson_{n:02}", __name__).EXERCISES.items()
}
