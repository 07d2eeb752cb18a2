"""Walk to the green post, and wave."""

import math

from darwinop import Body, Velocity, find_blobs, towards


def greet(body: Body) -> None:
    for view in body.views():
        posts = [blob.on_floor for blob in find_blobs(view, body.colours, "post") if blob.on_floor is not None]
        if not posts:
            body.look(0, 0.35)
            body.walk(Velocity(turn=0.5))
        elif math.hypot(*posts[0]) > 0.4:
            body.look_at(posts[0])
            body.walk(towards(posts[0], speed=0.15))
        else:
            break
    body.stop()
    for sideways in (-0.3, 0.5) * 3:
        body.move_joints(ShoulderR=2.6, ArmUpperR=sideways, ArmLowerR=-1.0)
        body.wait(0.6)
    body.rest_arms()
    body.wait(1)
