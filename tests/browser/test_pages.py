"""The reports in headless Chromium. Only .ci/run runs this folder, because it needs the browser."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from darwinop import RunRequest, run_scene
from darwinop.runner.bench.compare import compare
from tests.runner.test_compare import bench
from tests.world.report.samples import AWKWARD, bench_page, bench_rows, run_page

PHONE, LAPTOP = {"width": 390, "height": 844}, {"width": 1280, "height": 720}
FAILURES = {
    "collision": "task: navigation\nstart: {position: [0, 0], heading_deg: 90}\ngoals: [{position: [0, 3]}]\n"
    "obstacles: [{shape: box, position: [0, 0.5], size: [0.4, 0.2, 0.4], colour: [0.8, 0.3, 0.1]}]\n",
    # A kerb that no kick can clear lies before the goal.
    "missed_shot": "task: penalty\nball: {position: [-0.9, 0]}\nstart: {position: [-1.2, 0]}\n"
    "mats: [{position: [-0.38, 0], size: [0.06, 1.6], height: 0.03, colour: [0.15, 0.4, 0.15]}]\n",
    "lost_line": "task: marathon\nline: {points: [[0, 0], [5.5, 0]], gaps: [[1.2, 5]]}\n",
}
HEADLONG = """
from darwinop import Velocity

def headlong(body):
    body.look(0, 0.5)
    for view in body.views():
        body.journal.event("straight on")
        body.walk(Velocity(0.15, 0, 0))
"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("google-chrome")
        yield playwright.chromium.launch(executable_path=path, chromium_sandbox=os.geteuid() != 0)


@pytest.fixture
def show(browser):
    """Opens a page. The test fails if the page reports an error or asks for anything but itself and its video."""
    faults, pages = [], []

    def show(path, viewport):
        pages.append(page := browser.new_page(viewport=viewport))
        allowed = "data:", path.as_uri(), path.with_name("video.mp4").as_uri()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith(allowed) or faults.append(request.url))
        page.goto(path.as_uri())
        return page

    yield show
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    """The page of a real run that fails in the way of that name."""
    folder = tmp_path_factory.mktemp("failures")
    (folder / "headlong.py").write_text(HEADLONG)

    def failed(name):
        if not (folder / name).exists():
            (folder / f"{name}.yaml").write_text(FAILURES[name])
            own = {"behaviour": folder / "headlong.py", "video": True} if name == "collision" else {}
            assert not run_scene(RunRequest(folder / f"{name}.yaml", out=folder / name, report=True, **own)).success
        return folder / name / "report.html"

    return failed


def slide(page, time):
    page.locator("#slider").evaluate(
        "(slider, t) => { slider.value = t; slider.dispatchEvent(new Event('input')) }", time
    )


def test_pages_fit_a_phone_and_a_laptop_with_legible_text(show, tmp_path):
    benches = [bench(tmp_path / name, bench_rows("tuned", 30.0, [len(name)], label=AWKWARD)) for name in ("a", "bb")]
    paths = run_page(tmp_path / "run"), bench_page(tmp_path / "bench")
    for path in (*paths, compare(benches, tmp_path / "both").folder / "report.html"):
        for viewport in (PHONE | {"width": 360}, PHONE, LAPTOP):
            page = show(path, viewport)
            assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
            assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
            sizes = "[...document.body.querySelectorAll('*')].map(e => parseFloat(getComputedStyle(e).fontSize))"
            assert min(page.evaluate(sizes)) >= 12 and page.locator(".chart").count() >= 3


def test_the_slider_moves_the_plan_the_picture_and_the_plots_together(show, tmp_path):
    page = show(run_page(tmp_path), LAPTOP)
    gap = page.locator("section", has_text="Mine: gap")
    brightness = """image => image.decode().then(() => {
        const paper = new OffscreenCanvas(1, 1).getContext('2d');
        paper.drawImage(image, 0, 0);
        return paper.getImageData(0, 0, 1, 1).data[0];
    })"""
    for time in (2.0, 15.0):
        slide(page, time)
        place = "element => { const m = element.transform.baseVal.consolidate().matrix; return [m.e, m.f] }"
        assert page.locator("#robot").evaluate(place) == pytest.approx([0, time / 5], abs=1e-3)
        assert page.locator(".thing").evaluate(place) == pytest.approx([-time / 20, 0], abs=1e-3)
        assert page.locator("#camera").evaluate(brightness) == pytest.approx(10 * time, abs=2)
        area, cursor = gap.locator(".area").bounding_box(), gap.locator(".cursor").bounding_box()
        assert (cursor["x"] - area["x"]) / area["width"] == pytest.approx(time / 19.9, abs=0.005)
        assert float(gap.locator("output").inner_text()) == pytest.approx(time / 10, abs=0.01)
    expect(page.locator("#event")).to_contain_text("search: again")
    gap.locator(".area").click(position={"x": area["width"] / 2, "y": 20})
    assert float(page.locator("#slider").input_value()) == pytest.approx(19.9 / 2, abs=0.1)
    for name in ("#plan", "#camera", "#slider"):
        expect(page.locator(name)).to_be_in_viewport()
    page.locator("#play").click()
    page.locator("#clock", has_text="11.").wait_for()


def test_the_video_plays_and_it_and_the_slider_follow_each_other(show, failed):
    page = show(failed("collision"), PHONE)
    video = page.locator("video")
    slide(page, 1.0)
    assert video.evaluate("video => video.currentTime") == pytest.approx(1.0)
    video.evaluate("video => video.play()")
    page.locator("#clock", has_text=re.compile(r"^[2-9]\.")).wait_for()
    assert video.evaluate("video => video.getVideoPlaybackQuality().totalVideoFrames") > 5
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.parametrize("viewport", [PHONE, LAPTOP], ids=["phone", "laptop"])
@pytest.mark.parametrize(
    ("name", "reason", "moment", "on_the_plan"),
    [
        ("collision", "Touched the box", "0.15 m/s forward", ".incident"),
        ("missed_shot", "ball", "the kick", ".thing-path"),
        ("lost_line", "Lost the line", "where it lost the line", "#route"),
    ],
)
def test_the_first_screen_shows_the_cause(show, failed, name, reason, moment, on_the_plan, viewport):
    page = show(failed(name), viewport)
    expect(page.locator(".reason")).to_contain_text(reason)
    expect(page.locator(".moment")).to_contain_text(moment)
    assert page.locator(".lead-up img:visible").count() >= 3
    for part in (".reason", ".moment", ".lead-up", "#slider", "#plan"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    plan = page.locator("#plan").bounding_box()
    for part in ("#robot", on_the_plan):
        box = page.locator(f"#plan {part}").first.bounding_box()
        for start, size in (("x", "width"), ("y", "height")):
            assert plan[start] < box[start] + box[size] and box[start] < plan[start] + plan[size]
    assert max(page.locator("#robot").bounding_box()[size] for size in ("width", "height")) > 15
