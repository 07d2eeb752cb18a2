"""Webots' `managers` library for the OP2, which R2025a no longer ships, on this project's gait and motions.

`--controller` and `darwinop open` also offer it as `import managers`. See docs/controllers.md.
"""

from darwinop.backends.webots.managers import DGM_NMOTORS, DMM_NMOTORS, RobotisOp2GaitManager, RobotisOp2MotionManager

__all__ = ["DGM_NMOTORS", "DMM_NMOTORS", "RobotisOp2GaitManager", "RobotisOp2MotionManager"]
