"""Measures the marathon paper's six basic motions on the rig."""

from dataclasses import replace

from darwinop.behaviour.body import Body
from darwinop.behaviour.settings import Settings
from darwinop.control.settings import GaitSettings
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Pose
from darwinop.tasks.marathon.race import step_of
from darwinop.tasks.marathon.settings import MOTION_NAMES, BasicMotion
from darwinop.world.simulator import ObservedRobot, Simulator

STRIDE_TURN = 0.3  # rad; a larger turn would be too coarse to steer with
RUN_UP, STRIDES = 4, 10


def measure_motions(settings: Settings, simulator: Simulator, physics: str = "mujoco") -> tuple[BasicMotion, ...]:
    """Each motion's mean over several strides in a row, once the gait has gathered speed."""
    return tuple(_measured(motion, settings, simulator.rig(settings, physics)) for motion in _unmeasured(settings.gait))


def _unmeasured(gait: GaitSettings) -> list[BasicMotion]:
    time = gait.step_time
    ahead, back, aside = gait.max_forward * time, gait.max_backward * time, gait.max_sideways * time
    turn = min(STRIDE_TURN / 2, gait.max_step_turn, gait.max_turn * time)
    steps = (ahead, 0, 0), (-back, 0, 0), (0, aside, 0), (0, -aside, 0), (0, 0, turn), (0, 0, -turn)
    return [
        BasicMotion(name, (round(x, 4), round(y, 4), round(yaw, 4)), round(2 * time, 4))
        for name, (x, y, yaw) in zip(MOTION_NAMES, steps, strict=True)
    ]


def _measured(motion: BasicMotion, settings: Settings, rig: ObservedRobot) -> BasicMotion:
    body = Body(rig, settings)
    body.wait(0)
    body.walk(step_of(motion, settings.gait))

    def stride() -> Pose:
        body.wait_for_landing()
        body.wait_for_landing()
        if body.falls:
            raise TaskFailed(f"the robot fell in the motion {motion.name}; slow the gait down")
        return rig.true_pose()

    poses = [stride() for _ in range(RUN_UP)][-1:]
    meter, start = body.measure_energy(), body.time
    poses += [stride() for _ in range(STRIDES)]
    moves = [before.relative(after) for before, after in zip(poses, poses[1:], strict=False)]
    x, y, angle = (round(float(sum(parts)) / STRIDES, 4) for parts in zip(*moves, strict=True))
    _, power, deviation, loss = (round(value, 3) for value in meter.read())
    return replace(
        motion,
        time=round((body.time - start) / STRIDES, 3),
        moved=(x, y),
        angle=angle,
        mean_power=power,
        power_deviation=deviation,
        torque_loss=loss,
    )
