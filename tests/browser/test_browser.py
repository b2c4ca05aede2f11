"""The lessons in real JupyterLab, in Voilà, and as a static site."""

import re

import nbformat
import pytest

from tools import LESSONS

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)

from tools.browser import run_all, serve, shut_down  # noqa: E402

pytestmark = pytest.mark.browser
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def jupyterlab(folder):
    with serve(folder) as server:
        yield server


@pytest.fixture(scope="module")
def voila(folder):
    with serve(folder, ".", "--strip_sources=False") as server:
        yield server


def lab_count(lesson):
    return sum(cell.cell_type == "code" and "_lab(" in cell.source for cell in nbformat.read(lesson, 4).cells)


def live_labs(page, lesson):
    expect(page.locator(".pa-lab img.widget-image")).to_have_count(lab_count(lesson), timeout=180_000)
    return [lab for lab in page.locator(".pa-lab").all() if "Not yet" not in lab.inner_text()]


def pixels(lab):
    return lab.locator("img.widget-image").evaluate(
        """async (img) => {
            await img.decode();
            const canvas = Object.assign(document.createElement("canvas"), {width: 1000, height: 500});
            canvas.getContext("2d").drawImage(img, 0, 0);
            return canvas.toDataURL();
        }"""
    )


def changes_picture(lab, action):
    image = lab.locator("img.widget-image")
    source, before = image.get_attribute("src"), pixels(lab)
    action()
    expect(image).not_to_have_attribute("src", source)
    lab.page.wait_for_timeout(300)
    assert pixels(lab) != before


def drag(handle, *offsets, steps=8):
    handle.evaluate("(handle) => handle.scrollIntoView({block: 'center'})")
    handle.hover()
    box, mouse = handle.bounding_box(), handle.page.mouse
    mouse.down()
    for right, down in offsets:
        mouse.move(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down, steps=steps)
    mouse.up()


def exercise(lab):
    if (sliders := lab.locator(".widget-slider .noUi-handle")).count():
        changes_picture(lab, lambda: drag(sliders.first, (-25, 0)))
    else:
        changes_picture(lab, lambda: lab.locator("select").select_option(index=1))
    if (corners := lab.locator(".pa-corner:visible")).count():
        changes_picture(lab, lambda: drag(corners.last, (15, 12)))


def assert_mathematics_renders(page, formula):
    expect(page.locator(formula).first).to_be_attached()
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    expect(page.locator(".jp-RenderedMarkdown", has_text="$").filter(visible=True)).to_have_count(0)
    assert page.locator("mjx-merror, .MathJax_Error, .merror").count() == 0


@each_lesson
def test_a_lesson_in_jupyterlab(page, jupyterlab, lesson):
    run_all(page, jupyterlab, lesson.name)
    labs = live_labs(page, lesson)
    assert page.locator("[data-mime-type*='error'], [data-mime-type*='stderr']").count() == 0
    assert_mathematics_renders(page, "mjx-container")
    for lab in labs:
        exercise(lab)
    shut_down(page)


def test_hands_on(page, jupyterlab):
    run_all(page, jupyterlab, LESSONS[6].name)
    lab = live_labs(page, LESSONS[6])[0]
    caption, opening = lab.get_by_role("status"), pixels(lab)

    def readout(label):
        return lab.locator(".widget-slider", has_text=label).locator(".widget-readout")

    corner = lab.locator(".pa-corner").nth(2)
    drag(corner, (-60, 0), (-400, 0), steps=3)  # long strides, which can start the browser's own drag
    expect(corner).to_have_attribute("title", re.compile("a = -4, b = 3"))
    lab.get_by_role("button", name="Reset").click()
    expect(corner).to_have_attribute("title", re.compile("a = 3, b = 3"))
    drag(lab.locator(".pa-corner").first, (0, 25))
    expect(caption).to_contain_text("must not touch b = 0")
    for _ in range(2):
        lab.locator(".pa-corner").first.press("Shift+ArrowUp")
    expect(caption).to_contain_text("The switch")
    drag(lab.locator(".pa-plant"), (50, 0))
    expect(caption).to_contain_text("outside P₀")
    lab.get_by_role("button", name="Reset").click()
    expect(readout("true a")).to_have_text("2.00")
    expect(caption).to_contain_text("The switch")
    page.wait_for_timeout(300)
    assert pixels(lab) == opening
    for key in ["Tab"] * 5 + ["ArrowLeft"]:  # from Reset, past the four corners, to the plant
        page.keyboard.press(key)
    expect(readout("true a")).to_have_text("1.95")

    play = lab.locator(".widget-play button").first
    play.click()
    expect(caption).to_contain_text("At step 2,")
    play.click()
    page.wait_for_timeout(1000)
    paused = int(readout("step n").inner_text())
    page.wait_for_timeout(1000)
    lab.get_by_role("button", name="Step").click()
    expect(caption).to_contain_text(f"At step {paused + 1},")
    shut_down(page)


def test_a_fast_drag_ends_right_with_no_backlog_or_flicker(page, jupyterlab):
    run_all(page, jupyterlab, LESSONS[6].name)
    lab = live_labs(page, LESSONS[6])[0]
    slider = lab.locator(".widget-slider").first
    slider.locator(".widget-readout").fill("3")
    changes_picture(lab, lambda: page.keyboard.press("Enter"))
    at_the_end = pixels(lab)
    changes_picture(lab, lab.get_by_role("button", name="Reset").click)

    # The moves come from a script, because Playwright's mouse waits for each one to be handled.
    frames = slider.locator(".noUi-handle").evaluate(
        """async (handle) => {
            const img = handle.closest(".pa-lab").querySelector("img.widget-image");
            const seen = {during: 0, after: 0, blank: 0};
            let phase = "during";
            new MutationObserver(() => seen[phase]++).observe(img, {attributeFilter: ["src"]});
            const watch = () => {
                seen.blank += !img.isConnected || img.clientHeight < 100;
                requestAnimationFrame(watch);
            };
            watch();
            const {x, y} = handle.getBoundingClientRect();
            const fire = (type, right) => handle.dispatchEvent(
                new MouseEvent(type, {bubbles: true, clientX: x + right, clientY: y, buttons: +(type !== "mouseup")}));
            fire("mousedown", 0);
            for (let i = 0; i < 300; i++) {
                fire("mousemove", 20 + 55 * Math.sin(i / 3));
                await new Promise((resolve) => setTimeout(resolve, 1));
            }
            fire("mousemove", 400);
            fire("mouseup", 400);
            phase = "after";
            await new Promise((resolve) => setTimeout(resolve, 3000));
            return seen;
        }"""
    )
    assert frames["during"] >= 3 and frames["after"] <= 3 and frames["blank"] == 0, frames
    assert pixels(lab) == at_the_end
    shut_down(page)


@each_lesson
def test_a_lesson_on_the_projector(page, voila, lesson):
    page.goto(voila.url(f"voila/render/{lesson.name}"))
    labs = live_labs(page, lesson)
    assert_mathematics_renders(page, "mjx-container")
    for lab in labs:
        box = lab.bounding_box()
        assert box["x"] + box["width"] <= 1280 and box["height"] <= 720
    exercise(labs[0])


def test_the_static_site_works_offline(page, tmp_path):
    from tools.site import build

    build(tmp_path)
    remote = []
    page.route("http*://**", lambda route: (remote.append(route.request.url), route.abort()))
    page.goto((tmp_path / "index.html").as_uri())
    for lesson in LESSONS:
        assert_mathematics_renders(page, ".MathJax")
        expect(page.locator("img[src^='data:image/png']")).to_have_count(lab_count(lesson))
        page.locator("main a[href$='.html']").last.click()
    assert_mathematics_renders(page, ".MathJax")
    page.wait_for_function("[...document.fonts].some((font) => font.status === 'loaded')")
    assert page.url.endswith(f"{LESSONS[0].stem}.html")
    assert all("mybinder.org" in url for url in remote)  # a badge, once there is one
