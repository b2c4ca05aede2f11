"""The package away from the checkout. The dependencies are borrowed from this environment."""

import json
import os
import subprocess
import sys
import time
import urllib.error
import urllib.request

import pytest

from tools import LESSONS, ROOT

pytestmark = pytest.mark.install
PIP = [sys.executable, "-m", "pip", "--quiet"]


@pytest.fixture(scope="module", params=["wheel", "git"])
def target(request, tmp_path_factory):
    folder, source = tmp_path_factory.mktemp("installed"), f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        subprocess.run([*PIP, "wheel", "--no-deps", "-w", folder / "dist", ROOT], check=True)
        (source,) = (folder / "dist").iterdir()
    subprocess.run([*PIP, "install", "--no-deps", "--target", folder / "lib", source], check=True)
    return folder / "lib"


def test_the_installed_package_has_its_lessons_and_runs_a_lab(target, tmp_path):
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}, "text": True}
    subprocess.run([target / "bin/pa-notebooks", "mes leçons", "--no-launch"], check=True, **options)
    assert sorted(path.name for path in (tmp_path / "mes leçons").iterdir()) == [
        path.name for path in LESSONS
    ]
    code = "import pa_core.lab, pa_core.course.launcher as l; pa_core.lab.palc_lab(); print(l.lessons()[0])"
    assert subprocess.check_output([sys.executable, "-c", code], **options).startswith(str(target))


def test_the_launcher_opens_jupyterlab_with_authentication(target, tmp_path):
    (tmp_path / "jupyter_server_config.json").write_text('{"ServerApp": {"ip": "127.0.0.1"}}')
    settings = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"], str(tmp_path))
    environment = os.environ | settings | {"PYTHONPATH": str(target), "BROWSER": "true"}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen([target / "bin/pa-notebooks", tmp_path / "été 1"], env=environment) as launcher:
        while not list(tmp_path.glob("jpserver-*-open.html")):
            assert launcher.poll() is None
            time.sleep(0.2)
        server = json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())
        try:
            with direct.open(f"{server['url']}api/contents?token={server['token']}", timeout=30) as reply:
                assert len(json.load(reply)["content"]) == len(LESSONS)
            with pytest.raises(urllib.error.HTTPError, match="403"):
                direct.open(f"{server['url']}api/contents", timeout=30)
        finally:
            os.kill(server["pid"], 15)
