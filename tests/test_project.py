"""The files around the code: stored lessons, environments, badges, links and the launcher."""

import re
import shutil
import subprocess
import sys
import tomllib

import nbformat
import pytest
import yaml

from pa_core.course.launcher import main
from tools import LESSONS, ROOT
from tools.badges import binder_address, write_badges


def test_the_environments_are_in_step():
    text = (ROOT / "environment.yml").read_text()
    assert (ROOT / "binder/environment.yml").read_text() == text
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    nbval = [line for line in project["optional-dependencies"]["test"] if line.startswith("nbval")]
    python = project["requires-python"].replace(">=", "python=")
    assert yaml.safe_load(text)["dependencies"] == [python, "pip", *project["dependencies"], *nbval]


def test_the_mathematics_needs_no_plotting_library():
    code = (
        "import sys, pa_core; print([m for m in ('matplotlib', 'ipywidgets', 'scipy') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_stored_for_readers(lesson):
    text, notebook = lesson.read_text(encoding="utf-8"), nbformat.read(lesson, 4)
    assert "vnd.jupyter.widget" not in text and "newcommand" not in text, "run `make notebooks`"
    for cell in notebook.cells:
        if cell.cell_type == "code" and "_lab(" in cell.source:
            assert cell.outputs[-1].data["image/png"] and cell.outputs[-1].metadata["image/png"]["alt"]
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert all(
        part in prose for part in ("In this lesson", "**Predict.**", "**What to notice.**", "## Summary")
    )
    assert f"({LESSONS[(LESSONS.index(lesson) + 1) % len(LESSONS)].name})" in notebook.cells[-1].source


def test_the_readmes_example_prints_what_it_says(capsys):
    code = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)[1]
    exec(code, {})
    assert capsys.readouterr().out == code.rpartition("# ")[2]


def test_local_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *LESSONS]:
        for target in re.findall(r"\]\(([\w./-]+\.\w+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize(
    "remote, spec",
    [
        ("git@github.com:OWNER/REPO.git\n", "gh/OWNER/REPO"),
        ("https://user:secret@github.com/OWNER/REPO/", "gh/OWNER/REPO"),
        ("ssh://git@gitlab.com/GROUP/SUB/REPO.git", "gl/GROUP%2FSUB%2FREPO"),
        ("https://user:secret@git.example/REPO.git", "git/https%3A%2F%2Fgit.example%2FREPO"),
    ],
)
def test_binder_addresses(remote, spec):
    assert binder_address(remote) == f"https://mybinder.org/v2/{spec}/HEAD"


@pytest.mark.parametrize(
    "remote", ["/srv/repo", "file:///srv/repo", "https://github.com/OWNER", "https://x.example/a)b"]
)
def test_a_remote_that_binder_cannot_use(remote):
    with pytest.raises(ValueError, match="address"):
        binder_address(remote)


def test_badges_replace_earlier_ones_and_touch_nothing_else(tmp_path):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    shutil.copy(ROOT / "README.md", tmp_path)
    for name in ("OLD", "NEW"):
        write_badges(tmp_path, f"https://github.com/OWNER/{name}")
    assert (tmp_path / "README.md").read_text(encoding="utf-8").count("badge_logo") == 1
    for lesson in LESSONS:
        first, *rest = nbformat.read(tmp_path / "notebooks" / lesson.name, 4).cells
        assert (
            f"NEW/HEAD?urlpath=lab/tree/notebooks/{lesson.name})" in first.source
            and "OLD" not in first.source
        )
        assert rest == nbformat.read(lesson, 4).cells[1:]


def test_the_launcher_keeps_a_students_work(tmp_path, capsys):
    folder = tmp_path / "mes leçons" / "été 1"
    assert main([str(folder), "--no-launch"]) == 0
    (folder / LESSONS[1].name).write_text("mine")
    (folder / LESSONS[2].name).unlink()
    assert main([str(folder), "--no-launch"]) == 0
    assert (folder / LESSONS[1].name).read_text() == "mine"
    assert (folder / LESSONS[2].name).read_bytes() == LESSONS[2].read_bytes()
    assert f"Kept your {LESSONS[1].name}" in capsys.readouterr().out


def test_the_launcher_explains_a_bad_folder(tmp_path, capsys):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(SystemExit):
        main([str(tmp_path / "file"), "--no-launch"])
    assert "Cannot write to" in capsys.readouterr().err and (tmp_path / "file").read_text() == "mine"
