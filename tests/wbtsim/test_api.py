"""The `controller` module with Webots' traps. The inner functions run as controllers, each in its own process."""

from tests.wbtsim.samples import FLOOR, hinge, physics, play, robot, write_proto

BALL = "boundingObject Sphere { radius 0.1 } physics Physics {}"


def test_robot(tmp_path):
    def probe():
        import ctypes

        import numpy as np
        import pytest
        from controller import Robot

        with pytest.raises(TypeError):
            exec("from controller import *")
        with pytest.raises(ImportError, match="does not support controller.Lidar"):
            from controller import Lidar  # noqa: F401
        api = Robot()
        assert not hasattr(Robot(), "devices")
        for duration in (api.getBasicTimeStep(), np.int64(8)):
            with pytest.raises(ctypes.ArgumentError):
                api.step(duration)
        with pytest.raises(AttributeError, match="does not support Robot.getJoystick"):
            api.getJoystick()
        assert api.getDevice("absent") is None
        times = [(api.step(*duration), api.getTime())[1] for duration in ((0,), (), (16,), (9,))]
        assert times == [0, 0.008, 0.024, 0.04]

    said = play(tmp_path, robot("", 'controller "probe"'), probe)
    assert "only one Robot instance" in said and 'Device "absent" was not found' in said


def test_sampling(tmp_path):
    def probe():
        import math

        from controller import Robot

        api = Robot()
        gps = api.getDevice("gps")
        assert math.isnan(gps.getValues()[0])
        for _ in range(5):
            gps.enable(20)  # each call starts the period again
            api.step(16)
        assert math.isnan(gps.getValues()[0])
        seen = [(api.step(8), round(gps.getValues()[0], 6))[1] for _ in range(7)]
        assert seen == [0.088] * 3 + [0.112] * 3 + [0.136]
        assert gps.getSpeed() == 1

    mover = robot("GPS {}", f'controller "probe" linearVelocity 1 0 0 {physics()}')
    assert "disabled device 'gps'" in play(tmp_path, mover, probe, info="gravity 0")


def test_motor(tmp_path):
    def probe():
        import math

        from controller import Robot

        api = Robot()
        motor, free = api.getDevice("m"), api.getDevice("free")
        angle, turns = motor.getPositionSensor(), free.getPositionSensor()
        for sensor in (angle, turns):
            sensor.enable(8)
        motor.setControlPID(125, 0, 0)
        motor.setVelocity(99)
        motor.setVelocity(-1)
        for target in (-0.4, 2, 2, math.nan):
            motor.setPosition(target)
        free.setPosition(math.inf)
        free.setVelocity(-8)
        api.step(1000)
        assert (motor.getTargetPosition(), motor.getVelocity(), round(angle.getValue(), 5)) == (2, 10, 0.5)
        assert round(turns.getValue(), 3) == -8
        free.enableTorqueFeedback(8)
        assert math.isnan(free.getTorqueFeedback())
        free.setTorque(0.08)  # stops 0.01 kg m^2 from 8 rad/s in a second
        api.step(1000)
        assert abs(turns.getValue() + 12) < 0.05 and abs(free.getTorqueFeedback()) < 1e-6

    second = hinge().replace('"m"', '"free"').replace('"s"', '"turns"').replace('"arm"', '"wheel"')
    arms = robot(hinge("minPosition -0.5 maxPosition 0.5") + second, 'controller "probe"')
    said = play(tmp_path, arms, probe, seconds=3)
    assert said.count("too big requested position: 2 > 0.5") == 2
    assert "velocity 99 exceeds 10" in said and "invalid argument (nan)" in said and "invalid argument (-1.0)" in said


def test_imagers(tmp_path):
    def probe():
        import ctypes

        import pytest
        from controller import Robot

        api = Robot()
        camera, finder = api.getDevice("camera"), api.getDevice("range-finder")
        for _ in ("disabled", "not yet sampled"):
            with pytest.raises(ValueError, match="NULL pointer"):
                camera.getImage()
            camera.enable(8)
        finder.enable(8)
        api.step(8)
        image = camera.getImage()
        assert type(image) is bytes and len(image) == 4 * 8 * 4 and camera.imageGetBlue(image, 8, 7, 3) > 200
        assert finder.getRangeImage() == [float("inf")] * 64 * 64
        assert isinstance(finder.getRangeImage("buffer"), ctypes.POINTER(ctypes.c_float))
        camera.disable()
        with pytest.raises(ValueError, match="NULL pointer"):
            camera.getImage()
        camera.setExposure(0.1)
        camera.enable(8)
        assert camera.getImage() == image
        api.step(8)
        assert camera.getImage() != image

    eyes = robot("Camera { width 8 height 4 } RangeFinder {}", 'controller "probe"')
    play(tmp_path, "Background { skyColor 0 0 0.9 }" + eyes, probe)


def test_radio(tmp_path):
    def talker():
        from controller import Robot

        api = Robot()
        emitter, own = api.getDevice("emitter"), api.getDevice("receiver")
        own.enable(8)
        emitter.send(b"too early")
        api.step(8)
        for message in (b"\0bytes", "d\N{LATIN SMALL LETTER E WITH ACUTE}cor", b"", [1.5, 2.5]):
            emitter.send(message)
        emitter.setChannel(3)
        emitter.send(b"other channel")
        emitter.setChannel(-1)
        emitter.send(b"to all")
        emitter.setRange(0.9)
        emitter.send(b"too far")
        api.step(8)
        assert own.getQueueLength() == 0

    def listener():
        import struct

        from controller import Robot

        api = Robot()
        receiver, heard = api.getDevice("receiver"), []
        api.step(8)
        receiver.enable(8)
        api.step(8)
        while receiver.getQueueLength():
            heard.append(receiver.getBytes())
            receiver.nextPacket()
        assert heard == [b"\0bytes", b"d\xc3\xa9co", struct.pack("2d", 1.5, 2.5), b"to all"]

    robots = robot("Emitter {} Receiver {}", 'controller "talker"')
    robots += robot("Receiver {}", 'controller "listener" translation 1 0 0', "other")
    assert "empty message" in play(tmp_path, robots, talker, listener)


def test_supervisor(tmp_path):
    def boss():
        import pytest
        from controller import Supervisor

        api = Supervisor()
        ball, floor, cart = map(api.getFromDef, ("BALL", "FLOOR", "CART"))
        assert api.getFromDef("INNER") is None and ball.getField("absent") is None
        assert (cart.getTypeName(), cart.getBaseTypeName(), cart.getField("note").getSFFloat()) == ("Cart", "Solid", 2)
        inner = cart.getFromProtoDef("INNER")
        inner.getField("translation").setSFVec3f([0.0, 0.0, 9.0])
        api.step(16)
        (touch,) = ball.getContactPoints()
        assert touch.node_id == ball.getId() and touch.point in [other.point for other in floor.getContactPoints()]
        counts = [len(node.getContactPoints(below)) for node in (cart, inner) for below in (False, True)]
        assert counts == [0, 1, 1, 0]

        place = ball.getField("translation")
        place.setSFVec3f((0.0, 0.0, 5.0))
        place.setSFVec3f([0.0, 0.0, 5.0, 1.0])
        cart.getField("note").setSFFloat(3)
        assert ball.getPosition()[2] < 0.11 and cart.getField("note").getSFFloat() == 2
        place.setSFVec3f([0.0, 0.0, 5.0])
        ball.setVelocity([1, 0, 0, 0, 0, 0])
        for step in range(1, 13):  # questions at a steady beat are answered ahead, and must not be stale
            api.step(8)
            if step % 3 == 0:
                assert ball.getPosition()[0] == pytest.approx(0.008 * step, abs=1e-3)
        api.step(8)
        ball.getField("rotation").setSFRotation([0.0, 0.0, 1.0, 1.5707963])
        assert ball.getOrientation() == pytest.approx([0, -1, 0, 1, 0, 0, 0, 0, 1], abs=1e-6)
        assert ball.getVelocity()[0] == pytest.approx(1, abs=0.01)
        ball.resetPhysics()
        assert ball.getVelocity() == [0] * 6
        assert api.getFromDef("PLAIN").getField("customData").getSFString() == "hello"
        api.setLabel(0, "off the screen", 2, 0, 0.1, 0)
        ball.getField("name").setSFString("other")
        with pytest.raises(NotImplementedError, match="cannot change Solid.name"):
            api.step(8)

    def plain():
        from controller import Supervisor

        api = Supervisor()
        assert api.getFromDef("BALL") is None
        api.setCustomData("hello")
        api.step(8)

    cart = f"Solid {{ translation 1 0 0.1 {physics()} children DEF INNER Solid {{ {BALL} }} }}"
    extern = write_proto(tmp_path, "Cart", f"PROTO Cart [ unconnectedField SFFloat note 2 ] {{ {cart} }}")
    nodes = f'{FLOOR} DEF BALL Solid {{ name "ball" translation 0 0 0.1 {BALL} }} DEF CART Cart {{}}'
    nodes += robot("", 'controller "boss" supervisor TRUE') + " DEF PLAIN " + robot("", 'controller "plain"', "plain")
    said = play(tmp_path, nodes, boss, plain, externs=extern)
    for complaint in ("read-only", "a tuple as SFVec3f", "a int as SFFloat", "out of range", "'supervisor' field"):
        assert complaint in said
