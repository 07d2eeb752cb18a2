import os
import shutil
from dataclasses import replace

import pytest
import yaml

from darwinop import InputError, RunRequest, run_scene
from darwinop.runner.folder import write_project
from darwinop.runner.project import build_project
from darwinop.runner.shipped import ROOT
from darwinop.runner.stored_run import with_stored_flags

SAYS = "def says(body):\n    body.journal.metrics['lean'] = body.settings.gait.lean\n    body.wait(0.3)\n"
PLANNER = "class Still:\n    def __init__(self, settings): ...\n    def plan(self, state): ...\n"


def again(scene, **flags):
    return build_project(with_stored_flags(RunRequest(scene, **flags)))


def test_a_moved_run_folder_runs_again_without_the_files_that_it_came_from(desk):
    config, behaviour = desk.write("lean.yaml", "gait: {lean: 0.0625}"), desk.write("says.py", SAYS)
    layout = desk.write("empty.yaml", "task: free\n")
    flags = {"seed": 4, "profile": "cautious", "conditions": "real", "config": config, "behaviour": behaviour}
    first = run_scene(RunRequest(layout, out=desk.folder / "first", **flags))
    moved = shutil.move(first.folder, desk.folder / "moved")
    for file in (config, behaviour, layout):
        file.unlink()
    second = run_scene(RunRequest(moved, out=desk.folder / "second"))
    assert (second.metrics["lean"], second.label) == (0.0625, "says (cautious)")
    assert replace(second, command="", wall_s=0) == replace(first, command="", wall_s=0)
    for name in ("trace.csv", "settings.yaml", "layout.yaml", "protos/DrawnDarwinOp.proto"):
        assert (second.folder / name).read_bytes() == (moved / name).read_bytes()


def test_a_run_folders_world_keeps_its_settings_and_colours_and_flags_go_on_top(desk):
    colours, planner = ROOT / "tests/formats/1/colours.yaml", f"{desk.write('still.py', PLANNER)}:Still"
    request = RunRequest("navigation", 2, "cautious", changes={"gait": {"lean": 0.0625}}, colours=colours)
    stored = build_project(replace(request, planner=planner))
    world = write_project(stored, desk.folder / "run", {"physics": "ode"})
    assert with_stored_flags(RunRequest(world)).physics == "ode"
    rerun = again(world)
    assert rerun.files == stored.files and (rerun.facts["seed"], rerun.facts["label"]) == (2, "Still (cautious)")
    settings = yaml.safe_load(again(world, config=desk.write("c.yaml", "body: {latency: 0.04}")).files["settings.yaml"])
    assert (settings["gait"]["lean"], settings["body"]["latency"]) == (0.0625, 0.04)
    tuned = again(desk.folder / "run", profile_named=True)
    assert tuned.files["settings.yaml"] == build_project(RunRequest("navigation")).files["settings.yaml"]
    assert tuned.facts["label"] == "tuned" and "--profile tuned" in tuned.facts["command"]


@pytest.mark.parametrize("name", ["worlds/sprint.wbt", "settings.yaml", "protos/Tape.proto"])
@pytest.mark.parametrize("released", [False, True])
def test_an_edited_file_is_not_overwritten(tmp_path, name, released):
    project = build_project(RunRequest("sprint"))
    write_project(build_project(RunRequest("sprint", seed=1, profile="paper")), tmp_path)
    write_project(project, tmp_path)
    (tmp_path / "trace.csv").touch()
    (tmp_path / name).write_bytes(edited := project.files[name] + b"# mine\n")
    if released:
        (tmp_path / "project.json").unlink()
        os.utime(tmp_path / name, (later := (tmp_path / name).stat().st_mtime + 60, later))
    with pytest.raises(InputError, match=f"{name}: has been edited"):
        write_project(project, tmp_path)
    assert (tmp_path / name).read_bytes() == edited and (tmp_path / "trace.csv").exists()


def test_an_edited_world_runs_in_its_own_folder_and_an_earlier_robot_is_not_left_behind(tmp_path):
    write_project(build_project(RunRequest("sprint", conditions="real")), tmp_path)
    world = write_project(build_project(RunRequest("sprint")), tmp_path)
    assert not (tmp_path / "protos/DrawnDarwinOp.proto").exists()
    world.write_text(edited := world.read_text() + "# mine\n")
    assert write_project(again(tmp_path), tmp_path).read_text() == edited
    with pytest.raises(InputError, match="has been edited"):
        write_project(build_project(RunRequest("sprint")), tmp_path)


def test_other_folders_are_named_for_what_they_are(tmp_path):
    with pytest.raises(InputError, match="but not a run's"):
        again(tmp_path)
    (tmp_path / "bench.json").touch()
    with pytest.raises(InputError, match="is a bench"):
        again(tmp_path)
