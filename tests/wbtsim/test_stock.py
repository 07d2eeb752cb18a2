"""Worlds that use Webots' own PROTOs, in the manner of its OP2 samples, run on stand-ins."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.wbtsim.samples import play, wbtsim, write_proto, write_world
from wbtsim.checks.world import check
from wbtsim.errors import WorldError
from wbtsim.scene.rays import RayCaster
from wbtsim.simulation import Simulation
from wbtsim.stock.catalogue import STAND_INS

HTTPS = "https://raw.githubusercontent.com/cyberbotics/webots/R2025a/projects"
FOLDERS = {"Parquetry": "appearances", "MattePaint": "appearances", "Nao": "robots/softbank/nao"}
SKY = "TexturedBackground {} TexturedBackgroundLight {} "
SQUATTING = "translation 0 0 0.236 rotation 0 1 0 0.09 selfCollision TRUE"
CARPET = """appearance PBRAppearance { roughness 1 metalness 0
    baseColorMap ImageTexture { url [ "webots://projects/default/worlds/textures/carpet.jpg" ] } }"""
# The nodes, and the height of what the robot squats on.
SAMPLES = {
    "parquet": (f"RobotisOp2 {{ {SQUATTING} }} Floor {{ size 1000 1000 tileSize 1 1 appearance Parquetry {{}} }}", 0),
    "soccer": (
        f"""DEF BALL Ball {{ translation 0.4 0 0.03 }} RobotisOp2 {{ {SQUATTING} jersey RobotisJersey {{}} }}
        RobocupSoccerField {{ size "kid" turfPhysics FALSE }}""",
        0,
    ),
    "table": (
        f"""Table {{ rotation 0 0 1 1.5708 }} Darwin-op {{ translation 0 0 0.976 selfCollision TRUE cameraWidth 320 }}
        Floor {{ tileSize 1 1 {CARPET} }} DEF BALL Ball {{ translation 0.5 0 0.773 color 1 0 0 }}""",
        0.74,
    ),
    "arena": ("RectangleArena { floorSize 2 3 } RobotisOp2 { translation 0 0 0.24 }", 0),
}


def stock_world(folder, nodes, root=HTTPS, version="R2025a", step=16):
    """Declares each stock PROTO that `nodes` use, as the GUI does since R2022b."""
    names = [name for name in (*STAND_INS, *FOLDERS, "RobotisJersey") if f" {name} {{" in " " + " ".join(nodes.split())]
    lines = [f'EXTERNPROTO "{root}/{FOLDERS.get(name, "objects/things")}/protos/{name}.proto"' for name in names]
    path = write_world(folder, nodes, externs="\n".join(lines) if version >= "R2022b" else "")
    text = path.read_text().replace("SIM R2025a", f"SIM {version}").replace("basicTimeStep 8", f"basicTimeStep {step}")
    path.write_text(text)
    return path


def run_for(simulation, seconds):
    while simulation.time < seconds:
        simulation.step()


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_robot_of_a_sample_rests_on_its_soles_alone(tmp_path, physics, sample):
    nodes, ground = SAMPLES[sample]
    simulation = Simulation(stock_world(tmp_path, SKY + nodes, step=32 if sample == "arena" else 16), physics)
    run_for(simulation, 2)
    robot = simulation.solid_of(next(iter(simulation.scene.devices)))
    assert robot.position()[2] - ground == approx(0.236, abs=0.006) and robot.orientation()[2, 2] > 0.99
    assert {node["name"] for _, node in robot.touches(True)} == {"FootL link", "FootR link"}
    assert any("stand-in for the stock PROTO TexturedBackground" in found.cause for found in simulation.warnings)
    if "BALL" in nodes:
        assert simulation.solid("BALL").position()[2] - ground == approx(0.0325, abs=0.002)


@pytest.mark.parametrize(("root", "version"), [(HTTPS, "R2025a"), ("webots://projects", "R2023b"), ("", "R2022a")])
def test_each_way_of_naming_a_stock_proto(tmp_path, root, version):
    found = check(stock_world(tmp_path, SAMPLES["parquet"][0], root, version))
    assert {(finding.level, finding.cause.split()[-1]) for finding in found} == {
        ("WARNING", name) for name in ("RobotisOp2", "Floor", "Parquetry")
    }


@pytest.mark.parametrize("name", STAND_INS)
def test_each_stand_in_is_faultless_and_rests_where_it_is_put(tmp_path, name):
    floor = 'Solid { name "ground" boundingObject Plane {} }'
    simulation = Simulation(stock_world(tmp_path, f"{floor} DEF IT {name} {{}}"))
    assert [found.cause for found in simulation.warnings] == [
        f"wbtsim uses a plain stand-in for the stock PROTO {name}"
    ]
    if "Background" not in name:
        run_for(simulation, 1)
        assert math.hypot(*simulation.solid("IT").position()[:2]) < 0.03
        assert simulation.solid("IT").orientation()[2, 2] > 0.98


@pytest.mark.parametrize(
    ("nodes", "origin", "direction", "distance"),
    [
        ("RectangleArena { floorSize 2 3 wallHeight 0.2 }", (0, 0, 0.15), (0, 1, 0), 1.5),
        ("CircleArena { radius 2 }", (0, 0, 0.05), (-1, 0, 0), 2),
        ("Wall { translation 1 0 0 }", (0, 0, 2.3), (1, 0, 0), 0.9),
        ("SolidBox { translation 1 0 0.1 size 0.4 1 0.2 }", (1, 0, 1), (0, 0, -1), 0.8),
        ("CardboardBox { size 0.2 0.2 0.6 }", (0, 0, 1), (0, 0, -1), 0.4),
        ("Table { size 1 2 0.5 }", (0, 0.9, 1), (0, 0, -1), 0.5),
        ("Table {}", (0, 0.85, 0.2), (1, 0, 0), 0.4),
        ("WoodenChair {}", (0, 0, 1), (0, 0, -1), 0.517),
        ('RobocupSoccerField { size "kid" }', (0, 1.35, 0.5), (1, 0, 0), 4.45),
        ("RobocupSoccerBall { size 5 translation 1 0 0 }", (0, 0, 0), (1, 0, 0), 1 - 0.1125),
    ],
)
def test_sizes_are_the_stock_ones(tmp_path, nodes, origin, direction, distance):
    simulation = Simulation(stock_world(tmp_path, nodes))
    for mounts in (simulation.scene.colliders, simulation.scene.shapes()):
        hit = RayCaster(mounts, simulation.engine.pose).cast(np.array(origin, float), np.array(direction, float), 10)
        assert hit.distance == approx(distance, abs=0.002)


def test_a_robot_saved_in_mid_run_has_its_saved_angles(tmp_path):
    limbs = [
        (0.3, 0.5),
        (0.1, 0.11, 0.6, -1.0, -0.4, 0.12),
        (0.2, 0.21, -0.6, 1.0, 0.4, 0.22),
        (1, -1, -0.5),
        (-1, 2, 0.5),
    ]
    saved, solid = "hidden linearVelocity_0 1 0 0 hidden rotation_9 1 0 0 2 hidden linearVelocity_9 0 5 0 ", 7
    for number, (first, *others) in enumerate(limbs):
        saved += f"hidden position_0_{number} {first} "
        saved += "".join(f"hidden position_{solid + k}_0 {angle} " for k, angle in enumerate(others))
        solid += len(others) + 3
    simulation = Simulation(stock_world(tmp_path, f"DEF R RobotisOp2 {{ {saved} }}"))
    robot = simulation.robot("ROBOTIS OP2")
    angles = dict(zip(robot.motor_names, robot.angles(), strict=True))
    assert [angles[name] for name in ("Head", "LegLowerL", "FootR", "ShoulderL", "ArmUpperR")] == [0.5, -1, 0.22, 1, 2]
    assert simulation.solid("R").velocity() == approx([1, 0, 0, 0, 0, 0])
    assert simulation.solid("Neck link").orientation()[1, 0] == approx(math.sin(0.3))


@pytest.mark.parametrize(
    ("nodes", "version", "level", "cause"),
    [
        ("Nao { translation 0 0 1 }", "R2025a", "NOTE", "cannot run the stock PROTO Nao, for which it has no stand-in"),
        ("RobotisJersey { jerseyColor 1 0 0 }", "R2025a", "WARNING", "leaves out the stock PROTO RobotisJersey"),
        ("RobotisOp2 { backlash TRUE }", "R2025a", "WARNING", "the stand-in for RobotisOp2 ignores 'backlash'"),
        ("Wall { sise 1 1 1 }", "R2025a", "WARNING", "ignores 'sise'; did you mean 'size'?"),
        ("Wall { size 1 0 1 }", "R2025a", "ERROR", "Wall: 'size' must be positive"),
        ("RobotisOp2 { hidden position_0_0 1 }", "R2025a", "ERROR", "delete its 'hidden' lines"),
        ("Floor {}", "R2021a", "ERROR", "open and save it in Webots"),
    ],
)
def test_what_cannot_be_shown_is_named(tmp_path, nodes, version, level, cause):
    found = check(stock_world(tmp_path, nodes, version=version))
    assert any(item.level == level and cause in item.cause and item.place.file.name == "test.wbt" for item in found)


def test_a_stock_proto_cannot_share_its_name_with_a_local_one(tmp_path):
    externs = write_proto(tmp_path, "Ball", "PROTO Ball [] { Solid {} }") + f'\nEXTERNPROTO "{HTTPS}/Ball.proto"'
    with pytest.raises(WorldError, match="a second PROTO is called Ball"):
        Simulation(write_world(tmp_path, "Ball {}", externs=externs))


def test_a_sample_runs_beside_its_compiled_controller(tmp_path):
    world = stock_world(
        tmp_path, SKY + SAMPLES["parquet"][0].replace("selfCollision", 'controller "walk" selfCollision')
    )
    (tmp_path / "controllers" / "walk").mkdir(parents=True)
    (tmp_path / "controllers" / "walk" / "walk").touch()
    done = wbtsim("--mode=fast", "--duration=0.1", world)
    assert done.returncode == 0 and "C++ controller 'walk', so 'ROBOTIS OP2' holds still" in done.stderr


def test_a_controller_finds_the_stock_devices_and_sees_the_ball(tmp_path):
    def probe():
        import numpy as np
        from controller import Robot

        api = Robot()
        assert api.getNumberOfDevices() == 52 and api.getModel() == "DARwIn-OP"
        camera, accelerometer = api.getDevice("Camera"), api.getDevice("Accelerometer")
        api.getDevice("EyeLed").set(0x00FF00)
        api.getDevice("Head").setPosition(0.45)
        for sensor in (camera, accelerometer):
            sensor.enable(16)
        api.step(1504)
        assert np.allclose(accelerometer.getValues(), (512, 500, 640), atol=6)
        blue, green, red, _ = np.frombuffer(camera.getImage(), np.uint8).reshape(120, 320, 4).astype(int).T
        columns, _ = (red > np.maximum(blue, green) + 100).nonzero()
        assert len(columns) > 200 and abs(columns.mean() - 160) < 10

    nodes = SKY + SAMPLES["table"][0].replace("cameraWidth", 'controller "probe" cameraWidth')
    externs = "\n".join(line for line in stock_world(tmp_path, nodes).read_text().splitlines() if "EXTERN" in line)
    assert "draws a plain pattern instead" in play(tmp_path, nodes, probe, externs=externs)
