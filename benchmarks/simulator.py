"""What wbtsim costs, in CPU time: python -m benchmarks.simulator"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.common import cpu_ms, print_table
from wbtsim.devices.base import DeviceContext
from wbtsim.devices.imagers import CameraDevice, RangeFinderDevice
from wbtsim.simulation import PHYSICS, Simulation

ROOT = Path(__file__).resolve().parents[1]


def boxes(count: int) -> str:
    return "".join(f'BoxObstacle {{ translation {n % 50} {n // 50 + 5} 0 name "{n}" }}\n' for n in range(count))


def balls(count: int) -> str:
    return "".join(f'TaskBall {{ translation {n % 50} {n // 50 + 5} 0.04 name "{n}" }}\n' for n in range(count))


def tape(count: int) -> str:
    edges = " ".join(f"{n / 10} 0.025 0 {n / 10} -0.025 0" for n in range(count + 1))
    faces = " ".join(f"{n} {n + 1} {n + 2} -1 {n + 1} {n + 3} {n + 2} -1" for n in range(0, 2 * count, 2))
    return f"Tape {{ edges [ {edges} ] faces [ {faces} ] }}\n"


def load_row(folder: Path, contents: Callable[[int], str], least: int, physics: str) -> tuple[object, ...]:
    """The robot on a floor, among more and more of the contents."""
    kinds = ("DarwinOp", "TaskFloor", "BoxObstacle", "TaskBall", "Tape")
    externs = "".join(f'EXTERNPROTO "{(ROOT / "protos" / kind).as_posix()}.proto"\n' for kind in kinds)
    head = f"#VRML_SIM R2025a utf8\n{externs}WorldInfo {{}}\nViewpoint {{}}\nDarwinOp {{}}\nTaskFloor {{}}\n"
    world, times = folder / "large.wbt", []
    sizes = least, 10 * least, 100 * least
    for size in sizes:
        world.write_text(head + contents(size), encoding="utf-8")
        times.append(cpu_ms(lambda: Simulation(world, physics).close(), repeats=1))
    counts = " / ".join(map(str, sizes))
    return contents.__name__, counts, physics, *(f"{ms:.0f}" for ms in times), f"{times[-1] / times[-2]:.1f}"


def step_row(world: Path) -> tuple[object, ...]:
    def second(simulation: Simulation) -> None:
        for _ in range(round(1 / simulation.basic_time_step)):
            simulation.step()

    times = (cpu_ms(partial(second, Simulation(world, physics)), repeats=5) for physics in PHYSICS)
    return world.stem, *(f"{1000 / ms:.0f}" for ms in times)


def picture_row(folder: Path, world: Path, kind: type[CameraDevice | RangeFinderDevice]) -> tuple[object, ...]:
    simulation = Simulation(world)
    node = next(node for node in simulation.scene.mounts if node.type + "Device" == kind.__name__)
    device = kind(node, 0, DeviceContext(simulation, folder))

    def picture() -> None:
        device.sample({})
        device.share()

    return world.stem, node.type, f"{node['width']} x {node['height']}", f"{cpu_ms(picture):.1f}"


def run_cpu_s(world: Path, cores: str) -> float:
    """The CPU time of the simulator and its controllers, to the referee's verdict."""
    environment = os.environ | {"DARWINOP_QUIT": "1", "WBTSIM_CORES": cores}
    environment["PATH"] = os.pathsep.join((str(Path(sys.executable).parent), environment["PATH"]))
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([sys.executable, "-m", "wbtsim", "--mode=fast", world], env=environment, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def pinning_row(world: Path) -> tuple[object, ...]:
    """The medians of runs that alternate, so that a change in the machine's load touches both alike."""
    pairs = [(run_cpu_s(world, "one"), run_cpu_s(world, "all")) for _ in range(5)]
    return world.stem, *(f"{statistics.median(times):.2f}" for times in zip(*pairs, strict=True))


def main() -> None:
    navigation, penalty, sway = (ROOT / "worlds" / f"{name}.wbt" for name in ("navigation", "penalty", "sway"))
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        print("Physics alone, with the robot standing: times real time\n")
        print_table(("World", *PHYSICS), map(step_row, (navigation, penalty)))
        print("One picture\n")
        views = ((navigation, CameraDevice), (penalty, CameraDevice), (sway, CameraDevice), (sway, RangeFinderDevice))
        print_table(("World", "Device", "Pixels", "ms"), (picture_row(folder, *view) for view in views))
        print("A whole run, with its controllers: CPU seconds\n")
        print_table(("World", "On one core", "WBTSIM_CORES=all"), [pinning_row(penalty)])
        print("Loading a world\n")
        header = ("Contents", "Count", "Physics", "Small (ms)", "Medium (ms)", "Large (ms)", "Large / medium")
        contents = ((boxes, 20), (tape, 200), (balls, 2))
        print_table(header, (load_row(folder, *kind, physics) for kind in contents for physics in PHYSICS))


if __name__ == "__main__":
    main()
