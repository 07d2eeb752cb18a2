"""From a request to a project: scenes, users' worlds and behaviours, and the folder."""

import shlex
import shutil

import pytest
import yaml

from darwinop.core.errors import InputError
from darwinop.runner.behaviour_file import find_behaviour, load_behaviour
from darwinop.runner.folder import write_project
from darwinop.runner.project import build_project
from darwinop.runner.request import RunRequest, keeper_options
from darwinop.runner.run import run_scene
from darwinop.runner.shipped import ROOT
from darwinop.runner.world_file import with_controller, with_seed

HEADER = "#VRML_SIM R2025a utf8\n"
SPRINT = (ROOT / "worlds" / "sprint.wbt").read_text()


def world(request):
    project = build_project(request)
    return project.files[project.world].decode()


def test_a_shipped_world_is_used_as_it_is_on_disk_unless_the_request_changes_it():
    assert world(RunRequest("Sprint")) == SPRINT
    assert "RobotisOp2" in world(RunRequest("sprint", robot="stock", simulator="webots"))
    assert "protos/StockTwin.proto" in build_project(RunRequest("sprint", robot="twin")).files
    layouts = [world(RunRequest("penalty", seed=seed)) for seed in (1, 1, 2)]
    patrolled = world(RunRequest("penalty", seed=1, options=keeper_options("patrolling")))
    assert layouts[0] == layouts[1] != layouts[2] and patrolled != layouts[0]


def test_a_random_layout_is_left_in_the_run_folder_and_gives_the_same_world(tmp_path):
    for task in ("navigation", "penalty", "marathon"):
        written = write_project(build_project(RunRequest(task, seed=5)), tmp_path)
        assert world(RunRequest(tmp_path / "layout.yaml", seed=5)) == written.read_text()


def test_settings_are_the_profile_under_the_file_under_the_changes(desk):
    config = desk.write("mine.yaml", "sprint: {distance: 2, steering: 3}\n")
    project = build_project(RunRequest("sprint", config=config, changes={"sprint": {"steering": 4}}))
    sprint = yaml.safe_load(project.files["settings.yaml"])["sprint"]
    assert (sprint["distance"], sprint["steering"]) == (2, 4)


def test_edits_to_a_world_leave_comments_strings_and_lines_alone():
    text = '# randomSeed 1\nWorldInfo {\n title "randomSeed 2 # x"\n}\nR { controller "sway" } # controller "sway"\n'
    assert with_seed(text, 9) == text.replace("WorldInfo {", "WorldInfo { randomSeed 9")
    assert with_seed(with_seed(text, 9), 5) == with_seed(text, 5)
    assert with_controller(text, "mine") == text.replace('{ controller "sway"', '{ controller "mine"')
    assert with_controller('R { controller "other" }', "mine") is None


def test_a_users_world_travels_with_its_protos_textures_and_controllers(desk):
    desk.write(
        "parts/deep/Crate.proto",
        f'{HEADER}PROTO Crate [] {{ Solid {{ translation 0 2 0.1 name "crate" children Shape {{ geometry Box '
        '{ size 0.2 0.2 0.2 } appearance PBRAppearance { baseColorMap ImageTexture { url "../wood.png" } } } } }\n',
    )
    shutil.copy(next(ROOT.glob("protos/textures/*.png")), desk.folder / "parts" / "wood.png")
    desk.write(
        "lab/controllers/own/own.py",
        "from controller import Robot\nrobot = Robot()\nrobot.setCustomData('failed: my own controller ran')\n"
        "while robot.step(8) != -1:\n    pass\n",
    )
    text = SPRINT.replace("EXTERNPROTO", 'EXTERNPROTO "../../parts/deep/Crate.proto"\nEXTERNPROTO', 1) + "Crate {}\n"
    path = desk.folder / "lab" / "my worlds" / "caf\N{LATIN SMALL LETTER E WITH ACUTE} 1.wbt"
    path.parent.mkdir()
    path.write_text(text.replace('controller "sprint"', 'controller "own"'), encoding="utf-16", newline="\r\n")
    result = run_scene(RunRequest(path, out=desk.folder / "out"))
    assert "my own controller ran" in result.reason
    assert "WARNING" not in (result.folder / "simulator.log").read_text()
    assert (result.folder / "protos" / "imported" / "wood.png").is_file()


def test_a_malformed_world_exits_2_with_file_line_and_cause_and_writes_nothing(desk):
    desk.write("broken.wbt", f"{SPRINT}Solid {{\n  transaltion 0 0 1\n}}\n")
    done = desk.darwinop("run", "broken.wbt")
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert f"broken.wbt:{SPRINT.count(chr(10)) + 2}: " in done.stderr and "transaltion" in done.stderr
    assert not (desk.folder / "runs").exists()


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (RunRequest("navigaton"), "Did you mean navigation"),
        (RunRequest("absent.yaml"), "absent.yaml: no such file"),
        (RunRequest("absent.wbt"), "absent.wbt: no such file"),
        (RunRequest("sprint", profile="fast"), "tuned, paper"),
        (RunRequest("sprint", physics="bullet"), "mujoco, ode"),
        (RunRequest("sprint", seed=-1), "--seed"),
        (RunRequest("sprint", robot="stock"), "only with --sim webots"),
        (RunRequest("sprint", simulator="webots", physics="mujoco"), "only ODE"),
        (RunRequest("sprint", timeout_s=float("nan")), "--timeout"),
        (RunRequest("sprint", changes={"sprint": {"distanse": 1}}), "distanse"),
        (RunRequest("marathon", seed=1, options={"patrol": True}), "only the penalty"),
        (RunRequest("penalty", options={"patrol": True}), "--seed"),
    ],
)
def test_bad_requests_name_the_cause(tmp_path, monkeypatch, request_, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        run_scene(request_)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("flag", "message"), [("config", "is empty"), ("colours", "no colour sample")])
def test_an_empty_file_does_not_pass_for_the_defaults(desk, flag, message):
    with pytest.raises(InputError, match=message):
        build_project(RunRequest("sprint", **{flag: desk.write("empty.yaml", "")}))


@pytest.mark.parametrize(
    ("line", "cause"), [("{points: [[0, 0]]}", "at least two"), ("{gaps: [[2, 9]]}", "lies outside the line")]
)
def test_a_bad_line_exits_2_with_file_line_and_cause(desk, line, cause):
    desk.write("track.yaml", f"task: marathon\nline: {line}\n")
    done = desk.darwinop("run", "track.yaml")
    assert done.returncode == 2 and done.stderr.startswith("darwinop: track.yaml:2: line.") and cause in done.stderr


def test_the_behaviour_is_found_without_running_the_file(desk):
    one = desk.write("a b.py", "def turn(body, angle): ...\ndef _inner(body): ...\ndef go(robot: Body): ...\n1 / 0")
    assert find_behaviour(one) == (one, "go")
    two = desk.write("two.py", "\ufeffdef left(body): return 1\r\ndef right(body): return 2\r\n")
    assert load_behaviour(*find_behaviour(f"{two}:right"))(None) == 2
    for argument, message in [
        (two, "left and right"),
        (f"{two}:up", "no `def up"),
        (desk.write("none.py", "x = 1"), "no behaviour"),
        (desk.write("typo.py", "\ndef go(body)\n"), "typo.py:2: "),
    ]:
        with pytest.raises(InputError, match=message):
            find_behaviour(argument)


def test_a_reused_folder_loses_only_its_old_results_and_a_strangers_is_refused(desk):
    project, out = build_project(RunRequest("sprint")), desk.folder / "out"
    write_project(build_project(RunRequest("sprint", colours=ROOT / "tests/formats/1/colours.yaml")), out)
    desk.write("out/result.json", '{"tables": ["sightings.csv"]}')
    stale = [desk.write(f"out/{name}", "") for name in ("sightings.csv", "journal/00.jpg")] + [out / "colours.yaml"]
    notes = desk.write("out/notes.csv", "mine")
    write_project(project, out)
    assert notes.is_file() and not any(path.exists() for path in [*stale, out / "result.json"])
    with pytest.raises(InputError, match="did not write"):
        write_project(project, desk.folder)


def test_the_replay_command_keeps_names_as_text():
    words = shlex.split(RunRequest("a b; rm $x.yaml", seed=3, profile="paper", physics="ode").command())
    assert words == ["darwinop", "run", "a b; rm $x.yaml", "--seed", "3", "--profile", "paper", "--physics", "ode"]
