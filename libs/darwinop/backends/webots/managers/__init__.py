"""The gait and motion managers that Webots' OP2 controllers use. Their methods keep Webots' names."""

from darwinop.backends.webots.managers.gait import RobotisOp2GaitManager
from darwinop.backends.webots.managers.motions import RobotisOp2MotionManager
from darwinop.model.darwin_op import JOINTS

DGM_NMOTORS = DMM_NMOTORS = len(JOINTS)

__all__ = ["DGM_NMOTORS", "DMM_NMOTORS", "RobotisOp2GaitManager", "RobotisOp2MotionManager"]
