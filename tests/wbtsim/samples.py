"""Small worlds, and pieces of them."""

import inspect
import os
import subprocess
import sys
import textwrap
from pathlib import Path

HEADER = "#VRML_SIM R2025a utf8\n"
SILENT = 'bumpSound "" rollSound "" slideSound ""'
FLOOR = 'DEF FLOOR Solid { name "floor" boundingObject Plane {} }'
STEP = 0.008


def physics(mass=1, inertia=0.01, more=""):
    tensor = f"{inertia} {inertia} {inertia} 0 0 0"
    return f"physics Physics {{ density -1 mass {mass} centerOfMass 0 0 0 inertiaMatrix [ {tensor} ] {more} }}"


def hinge(motor="", joint="", link=None):
    """An arm about the y axis, with the motor "m" and the sensor "s"."""
    return f"""HingeJoint {{ jointParameters HingeJointParameters {{ axis 0 1 0 {joint} }}
        device [ RotationalMotor {{ name "m" sound "" {motor} }} PositionSensor {{ name "s" }} ]
        endPoint DEF ARM Solid {{ name "arm" {link or physics()} }} }}"""


def robot(children="", fields="", name="robot"):
    return f'Robot {{ name "{name}" {fields} children [ {children} ] }}'


def shape(geometry, look="baseColor 1 1 1"):
    return f"Shape {{ appearance PBRAppearance {{ {look} metalness 0 roughness 1 }} geometry {geometry} }}"


def write_world(folder, nodes, info="", externs="", viewpoint=""):
    """`nodes` begin on line 5."""
    path = folder / "worlds" / "test.wbt"
    path.parent.mkdir(parents=True, exist_ok=True)
    head = f"{externs}\nWorldInfo {{ basicTimeStep 8 physicsDisableTime 0 {info} }}\nViewpoint {{ {viewpoint} }}\n"
    path.write_text(HEADER + head + nodes, encoding="utf-8")
    return path


def write_proto(folder, name, text):
    """Gives the line that declares it in a world."""
    (folder / "protos").mkdir(exist_ok=True)
    (folder / "protos" / f"{name}.proto").write_text(HEADER + text, encoding="utf-8")
    return f'EXTERNPROTO "../protos/{name}.proto"'


def write_controller(folder, function):
    """The function becomes the controller of its name, and prints "NAME passed" if it returns."""
    name = function.__name__
    script = folder / "controllers" / name / f"{name}.py"
    script.parent.mkdir(parents=True)
    script.write_text(f"{textwrap.dedent(inspect.getsource(function))}\n{name}()\nprint('{name} passed')\n")


def start_wbtsim(*words, before=(), **variables):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    words = [*before, sys.executable, "-m", "wbtsim", *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(words, env={**environment, "PATH": path, **variables}, **pipes)


def wbtsim(*words, **options):
    with start_wbtsim(*words, **options) as process:
        try:
            out, err = process.communicate(timeout=120)
        finally:
            process.kill()
    return subprocess.CompletedProcess(words, process.returncode, out, err)


def play(folder, nodes, *controllers, seconds=2, **world):
    """Runs controllers that hold their own assertions, and gives what went to standard error."""
    for function in controllers:
        write_controller(folder, function)
    done = wbtsim("--mode=fast", "--duration", seconds, write_world(folder, nodes, **world))
    for function in controllers:
        assert f"{function.__name__} passed" in done.stdout, done.stderr
    return done.stderr
