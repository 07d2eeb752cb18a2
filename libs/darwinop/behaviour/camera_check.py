"""Measures the camera's mounting error where the robot stands. One degree moves a point 1 m away by 6 cm."""

import math
from dataclasses import replace

from darwinop.behaviour.body import Body
from darwinop.core.records import overlay
from darwinop.model.darwin_op import PAN, TILT
from darwinop.perception.mount import find_mount_error

PAN_SHARE, PITCH = 0.2, 0.55  # of the field of view, to each side; rad below the horizon
HEAD_STILL, HEAD_CHECK, HEAD_REST = 0.002, 0.04, 0.05  # still is under so many rad in so many s; s to wait then
LONGEST_TURN = 1.5  # s
NEGLIGIBLE = 0.004  # rad; less than the measurement can tell


def check_camera(body: Body) -> None:
    """Looks right and left, for about a second, and corrects `body.lens`. On a bare floor it changes nothing."""
    if not body.settings.body.check_camera:
        return
    # Visual odometry would correct the lens too, between the two views.
    views, settings = [], body.settings
    body.settings = overlay(settings, {"body": {"visual_odometry": False}})
    for side in (-1, 1):
        body.look(side * PAN_SHARE * body.lens.field_of_view, PITCH)
        end, moved = body.time + LONGEST_TURN, math.inf
        while moved > HEAD_STILL and body.time < end:
            before = body.state.joints[[PAN, TILT]]
            body.wait(HEAD_CHECK)
            moved = abs(body.state.joints[[PAN, TILT]] - before).max()
        body.wait(HEAD_REST)
        views.append(body.view())
    body.settings = settings
    # The torso has not moved, so the estimator's noise is kept out.
    first, second = views[0], replace(views[1], moment=views[0].state._replace(joints=views[1].state.joints))
    error = find_mount_error((first.image, second.image), (first.camera, second.camera))
    if error and math.hypot(*error) > NEGLIGIBLE:
        body.lens = body.lens._replace(roll=body.lens.roll + error.roll, pitch=body.lens.pitch + error.pitch)
    if error:
        found = {"camera_roll_deg": body.lens.roll, "camera_pitch_deg": body.lens.pitch}
        body.journal.metrics.update({name: round(math.degrees(angle), 2) for name, angle in found.items()})
