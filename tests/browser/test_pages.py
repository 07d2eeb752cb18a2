"""The reports in headless Chromium. Only .ci/run runs this folder, because it needs the browser."""

import html
import json
import os
import re
import shutil
import subprocess

from tests.world.report.samples import bench_page, run_page

# A frame can be narrower than Chromium's smallest window.
PROBE = """<!doctype html><link rel="icon" href="data:,">%s<pre></pre><script>
onload = () => document.querySelector("pre").textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].map(({contentWindow: view, contentDocument: page}) => ({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    requests: view.performance.getEntriesByType("resource").map(entry => entry.name),
    pictures: page.images.length,
    broken: [...page.images].filter(image => !image.naturalWidth).length,
    smallestText: Math.min(
      ...[...page.body.querySelectorAll("*")].map(e => parseFloat(view.getComputedStyle(e).fontSize))),
    smallestPlotScale: Math.min(...[...page.querySelectorAll(".plot")].map(plot => plot.width / plot.naturalWidth)),
  })));
</script>"""


def test_no_error_no_request_and_no_sideways_overflow_on_a_phone_or_a_laptop(tmp_path):
    pages = run_page(tmp_path / "run"), bench_page(tmp_path / "bench")
    frames = [
        f'<iframe src="{page.as_uri()}" width={width} height=9000></iframe>' for page in pages for width in (360, 1280)
    ]
    (tmp_path / "probe.html").write_text(PROBE % "".join(frames))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    flags += " --disable-component-update --allow-file-access-from-files --enable-logging=stderr --dump-dom"
    flags += " --no-sandbox" if os.geteuid() == 0 else ""
    browser = shutil.which("chromium") or shutil.which("google-chrome") or "chromium"
    words = [browser, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "probe.html").as_uri()]
    done = subprocess.run(words, capture_output=True, text=True, timeout=300, check=True)
    assert "CONSOLE" not in done.stderr
    measured = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", done.stdout)[1]))
    assert len(measured) == 4
    for page in measured:
        assert (page["overflow"], page["requests"], page["broken"]) == (0, [], 0)
        assert page["pictures"] >= 4 and page["smallestText"] >= 12 and page["smallestPlotScale"] >= 0.65
