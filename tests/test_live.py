"""The live-figure mechanism, through the PALC lab."""

import io

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from PIL import Image

from pa_core import WRSF, lab


@pytest.fixture
def palc():
    live = lab.palc_lab()
    yield live
    live.close()


@pytest.mark.parametrize(
    "values, words",
    [
        ({"lambda_star": 0.05}, "Raise λ* above 0.1"),
        ({"p": 1}, "Raise p"),
        ({"a": 3.5}, "outside P₀"),
        ({"corners": [(-3, -0.2), (3, 0.1), (3, 3), (-3, 3)]}, "must not touch b = 0"),
    ],
)
def test_a_refusal_replaces_the_picture_and_the_lab_recovers(palc, values, words):
    opening = palc._image.value
    palc.set(**values)
    assert words in palc.problem and palc.run is None
    assert np.asarray(Image.open(io.BytesIO(palc._image.value)))[60:, :600].min() == 255
    assert palc.controls["corners"].frame  # so that the corner can be dragged back
    palc.reset()
    assert palc._image.value == opening and not palc.problem


def test_divergence_and_a_set_shrunk_to_a_point(palc):
    assert "diverged" in lab.pal_lab(lambda_star=0.11, a=3, b=3).caption
    for n in range(13):
        palc.set(eta=0, follow=True, n=n)
        assert not palc.problem
    assert np.ptp(palc.run.sets[-1].vertices, axis=0).max() < 1e-12


def test_greyed_controls_say_why(palc):
    assert (
        palc.controls["inner"].disabled and not palc.controls["seed"].disabled and "1/2" in palc._words.value
    )
    palc.set(lambda_star=0.5000000000000001)
    assert palc.controls["inner"].disabled
    palc.set(lambda_star=0.51, noise="none")
    assert (
        palc.controls["seed"].disabled
        and not palc.controls["inner"].disabled
        and "random" in palc._words.value
    )


def test_the_dragged_plant_and_its_sliders_follow_each_other(palc):
    palc._plant.value = [[1, 2]]
    assert (palc.values["a"], palc.values["b"]) == (1, 2) and palc.run.sets[-1].contains(1, 2)
    palc.controls["a"].value = -1
    assert palc._plant.value == [[-1, 2]]


@pytest.mark.parametrize(
    "values, words",
    [
        ({"etta": 1}, "no control 'etta'"),
        ({"p": 99}, "from 1 to 30"),
        ({"n": 1.5}, "whole"),
        ({"noise": "x"}, "one of"),
    ],
)
def test_a_bad_value_moves_nothing(palc, values, words):
    before = palc.values
    with pytest.raises(ValueError, match=words):
        palc.set(x0=3, **values)
    assert palc.values == before


@pytest.mark.parametrize("suffix, start", [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_saving(palc, tmp_path, suffix, start):
    palc.save(tmp_path / f"slide.{suffix}")
    assert (tmp_path / f"slide.{suffix}").read_bytes().startswith(start)
    with pytest.raises(ValueError, match="End the name in"):
        palc.save(tmp_path / "slide")


def test_the_figure_for_code_is_the_picture_on_screen(palc):
    palc.set(eta=2)
    canvas = palc.figure.canvas
    canvas.draw()
    shown = np.asarray(Image.open(io.BytesIO(palc._image.value)), dtype=int)
    assert (
        abs(shown - np.asarray(canvas.buffer_rgba())) > 60
    ).mean() < 0.003  # they layer the spines differently


def test_a_students_controller():
    def crash(state):
        raise KeyError("<img src=x> $")

    assert lab.palc_lab(WRSF()).run.u[0] == 0
    assert lab.palc_lab(lambda state, lambda_star, p: lambda_star * p).run.u[0] == 5
    assert "returned None" in lab.palc_lab(lambda state: None).problem
    broken = lab.palc_lab(crash)
    assert "raise KeyError" in broken.problem and "<img" not in broken._words.value


def test_a_students_optional_arguments_are_left_alone():
    assert lab.palc_lab(lambda state, k=-4, offset=0: k * state.x + offset).run.u[0] == -4


def test_running_a_cell_again_frees_its_old_lab():
    count = "import ipywidgets\nprint(len(ipywidgets.widgets.widget._instances))"
    cells = [
        "from pa_core.lab import palc_lab\nother = palc_lab()",
        *["palc_lab()", count] * 3,
        "assert other._scene",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    NotebookClient(notebook, timeout=120).execute()
    assert len({cell.outputs[0].text for cell in notebook.cells if cell.source == count}) == 1
