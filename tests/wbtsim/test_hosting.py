"""The command line, and controllers as processes."""

import os
import shutil
import signal

import av
import cv2
import psutil
import pytest

from tests.wbtsim.samples import physics, play, robot, shape, start_wbtsim, wbtsim, write_controller, write_world

BOSS = robot("", 'controller "boss" supervisor TRUE', "boss")


def test_a_controller_starts_as_in_webots(tmp_path):
    def probe():
        import os
        import sys
        from pathlib import Path

        assert sys.argv == ["probe.py", "two words", "$HOME"] and Path.cwd().name == "probe"
        assert (os.environ["WEBOTS_ROBOT_NAME"], os.environ["GREETING"]) == ("robot", "hello you")
        assert sys.flags.optimize == 0 and sys.flags.no_user_site

    folder = tmp_path / "my pr\N{LATIN SMALL LETTER O WITH DIAERESIS}ject"
    write_controller(folder, probe)
    ini = "[environment variables]\nGREETING = hello $(WHO) ; a comment\n[python]\nOPTIONS = -s\n"
    (folder / "controllers" / "probe" / "runtime.ini").write_text(ini)
    world = write_world(folder, robot("", 'controller "probe" controllerArgs [ "two words" "$HOME" ]'))
    done = wbtsim("--batch", "--mode=fast", "--stdout", "--port=1", "--duration=0.1", world, WHO="you")
    assert "probe passed" in done.stdout and done.returncode == 0, done.stderr


def test_quitting(tmp_path):
    def boss():
        from controller import Supervisor

        api = Supervisor()
        api.step(80)
        api.simulationQuit(7)

    def worker():
        from pathlib import Path

        from controller import Robot

        api = Robot()
        try:
            while api.step(8) != -1:
                pass
            Path("told").write_text(str(api.getTime()))
            api.step(8)
        finally:
            Path("unwound").touch()

    def crasher():
        raise RuntimeError("on purpose")

    for function in (boss, worker, crasher):
        write_controller(tmp_path, function)
    others = "".join(robot("", f'controller "{name}"', name) for name in ("worker", "crasher", "absent"))
    done = wbtsim("--mode=fast", write_world(tmp_path, BOSS + others))
    folder = tmp_path / "controllers" / "worker"
    assert done.returncode == 7 and (folder / "told").read_text() == "0.08" and not (folder / "unwound").exists()
    assert "RuntimeError: on purpose" in done.stderr and "'crasher' controller exited with status: 1." in done.stderr
    assert "Could not find the controller 'absent'" in done.stderr


def test_output_is_held_until_all_are_inside_step_and_lost_at_quitting(tmp_path):
    def boss():
        import time

        from controller import Supervisor

        api = Supervisor()
        time.sleep(0.2)
        print("late, but first", end="")
        print()
        api.step(8)
        print("last words")
        api.simulationQuit(0)

    def worker():
        from controller import Robot

        print("early, but second")
        Robot().step(800)

    for function in (boss, worker):
        write_controller(tmp_path, function)
    done = wbtsim("--mode=fast", write_world(tmp_path, BOSS + robot("", 'controller "worker"')))
    assert [line for line in done.stdout.splitlines() if "INFO" not in line] == ["late, but first", "early, but second"]
    assert "boss: as in Webots, 2 line(s) printed at quitting are lost" in done.stdout


def test_a_fast_run_keeps_to_one_core(tmp_path):
    def probe():
        import os

        from controller import Robot

        Robot().step(8)
        assert len(os.sched_getaffinity(0)) == 1 and os.sched_getaffinity(0) == os.sched_getaffinity(os.getppid())

    play(tmp_path, robot("", 'controller "probe"'), probe)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_hung_controller_ends_with_the_simulator(tmp_path, number):
    def boss():
        import os
        import time

        from controller import Robot

        print("process", os.getpid())
        Robot().step(8)
        time.sleep(600)

    write_controller(tmp_path, boss)
    with start_wbtsim(write_world(tmp_path, BOSS)) as process:
        controller = psutil.Process(int(next(line for line in process.stdout if line.startswith("process")).split()[1]))
        process.send_signal(number)
        assert "Traceback" not in process.stderr.read()
    _, alive = psutil.wait_procs([controller], 10)
    assert all(left.status() == psutil.STATUS_ZOMBIE for left in alive)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("absent.wbt",), "ERROR: absent.wbt:1: cannot be read"),
        (("a.txt",), "is not a .wbt file"),
        (("--physics=bullet", "a.wbt"), "choose from"),
        (("--video=absent/a.mp4", "a.wbt"), "in a folder that exists"),
    ],
)
def test_bad_input(words, cause):
    done = wbtsim(*words)
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr


def test_video_follows_a_solid_and_shows_camera_and_label(tmp_path):
    def boss():
        from controller import Supervisor

        api = Supervisor()
        api.getDevice("camera").enable(8)
        api.setLabel(0, "HHHH", 0, 0, 0.2, 0x00FF00)
        api.step(1000)

    write_controller(tmp_path, boss)
    ball = f"Solid {{ linearVelocity 0 20 0 {physics()} children {shape('Sphere {}', 'baseColor 1 0 0')} }}"
    eye = robot("Camera {}", 'controller "boss" supervisor TRUE translation 9 0 0')
    nodes = "Background { skyColor 0.5 0.5 0.9 }" + ball + eye
    world = write_world(tmp_path, nodes, "gravity 0", viewpoint='follow "solid" followSmoothness 0')
    assert (
        wbtsim(
            "--mode=fast", "--duration=0.2", "--video", tmp_path / "a.mp4", "--video-from=viewpoint", world
        ).returncode
        == 0
    )
    video = cv2.VideoCapture(str(tmp_path / "a.mp4"))
    assert video.get(cv2.CAP_PROP_FRAME_COUNT) == 6 + 25
    video.set(cv2.CAP_PROP_POS_FRAMES, 5)
    frame = video.read()[1].astype(int)
    assert frame[270, 480].argmax() == 2 and frame[270, 100].argmax() == 0
    assert (frame[:60, :200, 1] > frame[:60, :200, 0] + 80).any()
    assert frame[530, 800:900].min() > 200 and frame[430, 850].argmax() == 0


def test_the_video_is_h264_and_keeps_a_moving_robot_large_even_beside_a_wall(tmp_path):
    body = shape("Box { size 0.2 0.2 0.4 }", "baseColor 1 0 0")
    runner = robot(body, f"linearVelocity 0.5 0 0 {physics()}")
    wall = f"Pose {{ translation 0 0.6 0 children {shape('Box { size 50 0.1 50 }', 'baseColor 0 1 0')} }}"
    for name, scenery in (("open", ""), ("walled", wall)):
        world = write_world(tmp_path, "Background { skyColor 0.5 0.5 0.9 }" + runner + scenery, "gravity 0")
        assert wbtsim("--mode=fast", "--duration=1.2", "--video", tmp_path / f"{name}.mp4", world).returncode == 0
        with av.open(tmp_path / f"{name}.mp4") as video:
            assert (video.streams.video[0].codec.name, video.streams.video[0].pix_fmt) == ("h264", "yuv420p")
            *_, last = (frame.to_ndarray(format="rgb24") for frame in video.decode())
        rows, columns = (last[..., 0] > last[..., 1:].max(axis=2).astype(int) + 60).nonzero()
        assert 180 < rows.max() - rows.min() < 500 and 300 < columns.mean() < 660


def test_view_needs_a_display(tmp_path):
    world = write_world(tmp_path, "")
    done = wbtsim("--view", "--duration=0.1", world)
    assert done.returncode == 2 and "--view needs a display" in done.stderr
    if shutil.which("xvfb-run") and os.name == "posix":
        assert wbtsim("--view", "--duration=0.1", world, before=("xvfb-run", "-a")).returncode == 0
