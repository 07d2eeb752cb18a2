"""An ordinary Webots controller for the OP2: it walks, turns and kicks, and gets up when it has fallen.

darwinop run free --controller examples/op2_controller.py
"""

import sys

from controller import Robot
from managers import RobotisOp2GaitManager, RobotisOp2MotionManager

READY, UP_FROM_FRONT, UP_FROM_BACK, RIGHT_KICK = 9, 10, 11, 12  # ROBOTIS' page numbers
LEVEL, LYING = 512, 100  # the accelerometer's forward axis when upright, and how far from that when down

robot = Robot()
time_step = int(robot.getBasicTimeStep())
accelerometer = robot.getDevice("Accelerometer")
accelerometer.enable(time_step)
gait = RobotisOp2GaitManager(robot, "config.ini")
motions = RobotisOp2MotionManager(robot)


def walk(forward: float, turn: float, seconds: float) -> None:
    gait.setXAmplitude(forward)
    gait.setAAmplitude(turn)
    gait.start()
    down_ms = 0
    for _ in range(int(1000 * seconds / time_step)):
        gait.step(time_step)
        if robot.step(time_step) == -1:
            sys.exit()
        tilt = accelerometer.getValues()[1] - LEVEL
        down_ms = down_ms + time_step if abs(tilt) > LYING else 0
        if down_ms > 500:
            motions.playPage(UP_FROM_FRONT if tilt < 0 else UP_FROM_BACK)
            motions.playPage(READY)
            down_ms = 0
    gait.stop()


motions.playPage(READY)
walk(1.0, 0.0, 6)
walk(0.0, 0.25, 2.2)
motions.playPage(RIGHT_KICK)
walk(1.0, 0.0, 5)
motions.playPage(READY)
