import csv
import json

import numpy as np
import pytest
from scipy import stats

from darwinop.core.errors import InputError
from darwinop.runner.bench.compare import compare
from darwinop.runner.bench.paired import difference_interval, median_interval
from darwinop.world.report.result import label_for, run_label
from tests.world.report.pages import Page
from tests.world.report.samples import bench_rows


def bench(folder, rows, **flags):
    (folder / "trials").mkdir(parents=True)
    (folder / ".darwinop").touch()
    (folder / "bench.json").write_text(json.dumps({"format": 1, "flags": {"--physics": "mujoco"} | flags}))
    for row in rows:
        (folder / f"trials/{row['profile']}-seed{row['seed']}.json").write_text(json.dumps(row))
    return folder


def test_two_benches_are_compared_on_the_seeds_that_both_have(desk):
    bench(desk.folder / "ours", bench_rows("tuned", 30.0, [2]))
    rows = bench_rows("tuned", 60.0, [2, 3, 4, 25], range(1, 26), label="=Mine")
    rows[2]["folder"] = "runs/tuned-seed3"
    bench(desk.folder / "my bench", rows, **{"--physics": "ode"})
    desk.write("my bench/runs/tuned-seed3/report.html", "")
    done = desk.darwinop("compare", "ours", "my bench", "--out", "both")
    assert done.returncode == 0 and "20, without 5 more" in done.stderr and "ode in my bench" in done.stderr
    assert "tuned: 18 of 20" in done.stdout and "=Mine: 16 of 20" in done.stdout and "-10 points" in done.stdout
    assert "only tuned succeeded on seeds 3, 4\n" in done.stdout and "median of 16 seeds" in done.stdout
    with (desk.folder / "both/results.csv").open() as stream:
        table = list(csv.DictReader(stream))
    assert [row["seed"] for row in table if row["differs"] == "True"] == ["3", "4"] and len(table) == 20
    assert (table[0]["tuned time_s"], table[0]["'=Mine time_s"], table[6]["tuned outcome"]) == ("31.0", "61.0", "crash")
    page = Page(desk.folder / "both/report.html")
    assert {"2 of 20 seeds differ", "=Mine against tuned"} < set(page.texts)
    assert "./../my%20bench/runs/tuned-seed3/report.html" in page.addresses


def test_benches_with_one_label_go_by_their_folders(tmp_path):
    benches = [bench(tmp_path / name, bench_rows("tuned", 30.0)) for name in ("a/x", "b/x", "y")]
    names = list(compare(benches, tmp_path / "out").groups)
    assert names == [f"tuned in {benches[0]}", f"tuned in {benches[1]}", "tuned in y"]


def test_what_cannot_be_compared_is_named_and_no_bench_is_written_over(tmp_path):
    one = bench(tmp_path / "one", bench_rows("tuned", 30.0, task="juggling"))
    two = bench(tmp_path / "two", bench_rows("paper", 30.0))
    damaged = bench(tmp_path / "damaged", bench_rows("tuned", 30.0))
    (damaged / "trials/tuned-seed1.json").write_text("[]")
    for benches, out, cause in [
        ([one], "out", "name a second bench"),
        ([one, one], "out", "twice"),
        ([one, tmp_path / "nowhere"], "out", "no such folder"),
        ([one, damaged], "out", "tuned-seed1.json: is damaged"),
        ([one, bench(tmp_path / "late", bench_rows("tuned", 30.0, seeds=[50]))], "out", "no seed in common"),
        ([one, bench(tmp_path / "other", bench_rows("tuned", 30.0, task="skipping"))], "out", "different tasks"),
        ([one, two], "two", "holds a bench"),
    ]:
        with pytest.raises(InputError, match=cause):
            compare(benches, tmp_path / out)
    assert not list(tmp_path.rglob("results.csv"))


@pytest.mark.parametrize(("gain", "loss"), [(0.02, 0.02), (0.2, 0.05), (0.0, 0.3), (0.4, 0.4)])
def test_the_interval_of_a_difference_holds_the_truth_95_times_in_100(gain, loss):
    outcomes = [(won, lost, 30 - won - lost) for won in range(31) for lost in range(31 - won)]
    low, high = np.transpose([difference_interval(won, lost, 30) for won, lost, _ in outcomes])
    chances = stats.multinomial(30, [gain, loss, 1 - gain - loss]).pmf(outcomes)
    assert chances[(low <= gain - loss) & (gain - loss <= high)].sum() > 0.935
    assert chances @ (high - low) < 1.25 * 2 * 1.96 * np.sqrt((gain + loss + 2 / 30) / 30)


@pytest.mark.parametrize("count", [5, 6, 9, 20, 101, 2000])
def test_the_interval_of_a_median_equals_scipys(count):
    values = np.random.default_rng(count).lognormal(size=count)
    expected = tuple(stats.quantile_test(values).confidence_interval())
    assert median_interval(values.tolist()) == (None if np.isnan(expected[0]) else expected)


def test_a_trial_goes_by_its_behaviour_or_planner():
    assert label_for("paper", []) == "paper" and label_for("tuned", [r"C:\my work\wander.py"]) == "wander"
    assert label_for("cautious", ["a/field.py:Field"]) == "Field (cautious)"
    released = {"profile": "tuned", "command": "darwinop run x --seed 1 --behaviour 'my work/a b.py'"}
    assert run_label(released) == "a b"
