"""Finds each lab in each lesson, and drives each control. nbval sees only the values that a cell sets."""

import random
from itertools import combinations

import ipywidgets as widgets
import pytest

from pa_core.lab._controls import Handles, Memory
from pa_core.lab._scene import HEADER, WIDTH, Scene
from tools import LESSONS
from tools.labs import run_lesson

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(params=LESSONS, ids=lambda path: path.stem)
def labs(request):
    labs = run_lesson(request.param)[0]
    assert labs
    yield labs
    for lab in labs:
        lab.reset()


def picture(lab):
    return bytes(lab._image.value)


def inputs(lab):
    return {name: control for name, control in lab.controls.items() if not isinstance(control, Memory)}


def ends(control):
    if isinstance(control, Handles):
        others = control.value[1:]
        return [
            [[2, -0.1], *others],
            [[2, 0], *others],
            [[2, 1]] * 4,
            [[1.5, 1], [2.5, 1]] * 2,
            [[1, 0.05], *others],
        ]
    if isinstance(control, widgets.Dropdown | widgets.Checkbox):
        return list(getattr(control, "options", (False, True)))
    return [control.min, control.max]


def draw_value(control, rng):
    if isinstance(control, Handles):
        return [
            [round(a + rng.uniform(-0.4, 0.4), 1), round(b + rng.uniform(-0.1, 0.3), 1)]
            for a, b in control.value
        ]
    if not hasattr(control, "max") or rng.random() < 0.25:
        return rng.choice(ends(control))
    return min(
        control.min + control.step * rng.randint(0, round((control.max - control.min) / control.step)),
        control.max,
    )


def shuffle(lab, rng):
    lab.set(
        **lab._start | {name: draw_value(c, rng) for name, c in inputs(lab).items() if rng.random() < 0.5}
    )


def assert_sound(lab):
    """A picture with a sentence, or else a refusal that is ours and not a library's."""
    where = lab.title, lab.values, lab.caption
    assert (
        lab.caption.endswith(".") and "nan" not in lab.caption.lower().split() and "inf" not in lab.caption
    ), where
    if lab.problem:
        assert any(rule in lab.problem for rule in ("b = 0", "1/p", "outside P₀", "SRSF needs", "α = 0")), (
            where
        )
        assert lab.run is None, where


def assert_legible(lab):
    scene = lab._scene
    renderer = scene.figure.canvas.get_renderer()
    for name, panel in scene.panels.items():
        if panel.axes:
            (rows, columns), box = scene.cells[name], panel.ax.get_tightbbox(renderer, bbox_extra_artists=[])
            label = panel.ax.yaxis.label.get_window_extent(renderer)
            where = lab.title, name, panel.axes
            assert columns.start - 1 <= box.x0 and box.x1 <= columns.stop + 1, where
            assert scene.height - rows.stop - 1 <= min(box.y0, label.y0), where
            assert max(box.y1, label.y1) <= scene.height - rows.start + 1, where
            for axis in (panel.ax.xaxis, panel.ax.yaxis):
                ticks = [
                    tick.label1.get_window_extent(renderer).padded(-1)
                    for tick in axis._update_ticks()
                    if tick.label1.get_text()
                ]
                assert not any(one.overlaps(other) for one, other in combinations(ticks, 2)), where
    header = scene._header()
    box = header.get_window_extent(renderer)
    header.remove()
    assert box.x0 >= 0 and box.x1 <= WIDTH and box.height <= HEADER, lab.title


def test_each_control_at_its_ends_and_each_button(labs):
    for lab in labs:
        opening = picture(lab)
        assert not lab.problem
        assert_legible(lab)
        for control in inputs(lab).values():
            before = control.value
            for value in ends(control):
                control.value = value
                assert_sound(lab)
            control.value = before
            assert picture(lab) == opening, (lab.title, control)
        for button in lab._buttons.values():
            for _ in range(12 if button.description in ("Apply", "Play it") else 1):
                button.click()
                assert_sound(lab)
        assert picture(lab) == opening  # Reset is the last button


def test_random_settings(labs):
    rng = random.Random(0)
    for lab in labs:
        for trial in range(40):
            shuffle(lab, rng)
            assert_sound(lab)
            if trial % 4 == 0:
                assert_legible(lab)
            shown = picture(lab)
            for name in list(lab._scene.idle):
                if name in lab.controls and not lab.problem:
                    assert lab.controls[name].disabled and lab._scene.idle[name] in lab._words.value
                    lab.set(**{name: draw_value(lab.controls[name], rng)})
                    assert picture(lab) == shown, (lab.title, name)
        fresh = Scene(lab._layout)
        lab._describe(fresh)
        assert fresh.png() == picture(lab), f"{lab.title} keeps something from an earlier frame"


def test_each_control_changes_the_picture_in_some_setting(labs):
    rng = random.Random(1)

    def matters(lab, name):
        shown, refused = picture(lab), lab.problem
        if refused or getattr(lab.controls[name], "disabled", False):
            return False
        lab.set(**{name: draw_value(lab.controls[name], rng)})
        return not lab.problem and picture(lab) != shown

    for lab in labs:
        for name in inputs(lab):
            lab.reset()
            if name == "inner":  # a probe after the switch is too rare to meet by chance
                lab.set(lambda_star=0.89, x0=0.1)
                assert any(matters(lab, name) or lab.set(inner="SRSF") for _ in range(10))
                continue
            assert any(matters(lab, name) or shuffle(lab, rng) for _ in range(200)), (lab.title, name)


def test_labs_share_nothing(labs):
    rng = random.Random(2)
    for moved in labs:
        before = [(lab.values, picture(lab), lab.run) for lab in labs if lab is not moved]
        shuffle(moved, rng)
        assert before == [(lab.values, picture(lab), lab.run) for lab in labs if lab is not moved]
        for lab in labs:
            shown = picture(lab)
            lab.set()
            assert picture(lab) == shown
