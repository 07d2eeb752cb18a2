import json
from html.parser import HTMLParser

from darwinop.core.registry import TaskSpec, builtin_tasks
from darwinop.world.report.panel import Panel, Table
from tests.world.report.samples import AWKWARD, bench_page, run_page


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.texts = [], [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)

    def is_self_contained(self):
        return not {"script", "b"} & set(self.tags) and all(address.startswith("data:") for address in self.addresses)


def test_a_runs_page_holds_every_panel_and_users_text_as_text(tmp_path):
    page = Page(run_page(tmp_path))
    assert page.is_self_contained() and AWKWARD in page.texts
    assert {"Failure", "Path", "Speed", "Tilt", "Deviation", "States", "Events", "What the robot saw"} < set(page.texts)
    assert json.loads((tmp_path / "result.json").read_text())["metrics"]["unknown"] is None


def juggling_panels(run):
    return [Panel(name, Table(["rows"], [[len(run.trace["t"])]])) for name in ("Balls", "Path")]


def test_a_task_adds_and_replaces_panels_and_a_run_of_one_sample_has_a_page(tmp_path, monkeypatch):
    monkeypatch.setitem(builtin_tasks(), "juggling", TaskSpec("juggling", "", "", panels=f"{__name__}:juggling_panels"))
    texts = Page(run_page(tmp_path / "run", "juggling", rows=1)).texts
    assert (texts.count("Balls"), texts.count("Path"), texts.count("rows")) == (1, 1, 2)


def test_a_benchs_page_sets_the_profiles_side_by_side_and_says_how_to_replay(tmp_path):
    page = Page(bench_page(tmp_path))
    assert page.is_self_contained()
    assert {"3 failed", "18 of 20", "19 of 20", "76.4 to 99.1", "Tuned against paper"} < set(page.texts)
    assert page.texts.count(f"darwinop run '{AWKWARD}'") == 3
