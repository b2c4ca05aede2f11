"""Key press to new picture in JupyterLab: the PALC lab, against the same figure under `interact`."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import nbformat
import psutil

from ..browser import chromium, run_all, serve, shut_down
from ..refresh import METADATA
from . import report

CELLS = {
    "lab": "from pa_core.lab import palc_lab\npalc_lab()",
    "interact": """%matplotlib inline
import matplotlib.pyplot as plt
from ipywidgets import FloatSlider, interact
from pa_core.lab import palc_lab

plt.close(plt.figure())  # starts the inline backend
lab = palc_lab()
lab.close()  # so that set() only stores the value


@interact(eta=FloatSlider(1, min=0, max=3, step=0.05))
def show(eta):
    lab.set(eta=eta)
    display(lab.figure)
""",
}
WATCH = """() => {
  const picture = () => document.querySelector(".jp-OutputArea img");
  const before = picture().src;
  window.latency = new Promise((resolve) => document.addEventListener("keydown", () => {
    const start = performance.now();
    const observer = new MutationObserver(async () => {
      if (!picture() || picture().src === before) return;
      observer.disconnect();
      await picture().decode();
      resolve(performance.now() - start);
    });
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["src"] });
  }, { once: true, capture: true }));
}"""


def measure() -> Iterator[bool]:
    latency = {}
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder)) as server, chromium() as browser:
        for name, source in CELLS.items():
            notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)], metadata=METADATA)
            nbformat.write(notebook, Path(folder, f"{name}.ipynb"))
            page = browser.new_page(viewport={"width": 1400, "height": 1200})
            run_all(page, server, f"{name}.ipynb")
            page.locator(".jp-OutputArea img").wait_for()
            page.locator(".noUi-handle").first.focus()
            times = []
            for _ in range(30):
                page.wait_for_timeout(300)
                page.evaluate(WATCH)
                page.keyboard.press("ArrowRight")
                times.append(page.evaluate("window.latency"))
            latency[name] = median(times)
            servers = [p for p in psutil.Process().children() if "jupyterlab" in p.cmdline()]
            server_size = servers[0].memory_info().rss / 1e6
            shut_down(page)
    print(f"       the Jupyter server holds {server_size:.0f} MB")
    lab, plain = latency["lab"], latency["interact"]
    yield report(f"PALC lab / interact, in JupyterLab ({lab:.0f} and {plain:.0f} ms)", lab / plain, 1 / 5)
