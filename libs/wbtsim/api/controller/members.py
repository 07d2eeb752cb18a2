"""Two sets of members that are added to the classes by table: properties, and refusals of what is left out.

A `__getattr__` could do both, but would slow every attribute of the classes that are used at each step.
"""

import re
from collections.abc import Iterable
from typing import NoReturn

# R2025a's properties. Each stands for its getter and setter: `sampling_period` for `getSamplingPeriod`.
_PROPERTIES = {
    "Device": "name model node_type",
    "Sensor": "sampling_period",
    "_Tabulated": "lookup_table",
    "_ThreeAxes": "value",
    "_Imager": "width height fov",
    "_RadioDevice": "channel",
    "Camera": "image near exposure",
    "Display": "width height",
    "DistanceSensor": "value type aperture min_value max_value",
    "Emitter": "buffer_size range",
    "GPS": "value speed speed_vector coordinate_system",
    "InertialUnit": "roll_pitch_yaw quaternion noise",
    "Keyboard": "sampling_period",
    "LED": "value",
    "Motion": "time duration",
    "Motor": """target_position target_velocity target_acceleration min_position max_position max_velocity max_torque
        available_torque torque_feedback position_sensor multiplier type""",
    "Node": "id type type_name base_type_name number_of_fields",
    "PositionSensor": "value motor type",
    "RangeFinder": "range_image min_range max_range",
    "Receiver": "queue_length data_size string",
    "Robot": """basic_time_step name model custom_data project_path world_path supervisor synchronization time
        number_of_devices mode""",
    "TouchSensor": "value values type",
}
# The getter and setter of those whose names do not tell.
_IRREGULAR = {
    "sampling_period": ("getSamplingPeriod", "enable"),
    "target_position": ("getTargetPosition", "setPosition"),
    "target_velocity": ("getVelocity", "setVelocity"),
    "target_acceleration": ("getAcceleration", "setAcceleration"),
    "_ThreeAxes.value": ("getValues", ""),
    "GPS.value": ("getValues", ""),
    "LED.value": ("get", "set"),
    "Robot.mode": ("getMode", ""),
}
_UNSUPPORTED = {
    "Camera": """getFocalDistance getFocalLength getMaxFocalDistance getMaxFov getMinFocalDistance getMinFov
        setFocalDistance setFov getRecognitionNumberOfObjects getRecognitionObjects getRecognitionSamplingPeriod
        recognitionDisable recognitionEnable disableRecognitionSegmentation enableRecognitionSegmentation
        hasRecognitionSegmentation isRecognitionSegmentationEnabled getRecognitionSegmentationImage
        getRecognitionSegmentationImageArray saveRecognitionSegmentationImage""",
    "Display": "imageCopy imageLoad imageSave",
    "Field": """getActualField enableSFTracking disableSFTracking setMFBool setMFInt32 setMFFloat setMFVec2f
        setMFVec3f setMFRotation setMFColor setMFString insertMFBool insertMFInt32 insertMFFloat insertMFVec2f
        insertMFVec3f insertMFRotation insertMFColor insertMFString removeMF removeSF importMFNodeFromString
        importSFNodeFromString""",
    "GPS": "convertToDegreesMinutesSeconds",
    "Keyboard": "get_key",
    "Motor": "enableForceFeedback disableForceFeedback getForceFeedbackSamplingPeriod getForceFeedback getBrake",
    "Node": """getProto remove exportString getBaseNodeField getBaseNodeFieldByIndex getNumberOfBaseNodeFields getPose
        enablePoseTracking disablePoseTracking enableContactPointsTracking disableContactPointsTracking
        getStaticBalance saveState loadState setJointPosition restartController moveViewpoint setVisibility
        addForceWithOffset addTorque""",
    "PositionSensor": "getBrake",
    "RangeFinder": "getRangeImageArray saveImage",
    "Receiver": "getSignalStrength getEmitterDirection",
    "Robot": """getAltimeter getBrake getConnector getLidar getLightSensor getPen getRadar getSkin getMouse
        getJoystick getUrdf stepBegin stepEnd waitForUserInputEvent setMode""",
    "Speaker": "setEngine getEngine",
    "Supervisor": """getFromDevice getSelected simulationReset simulationResetPhysics worldLoad worldSave worldReload
        exportImage movieStartRecording movieStopRecording movieIsReady movieFailed animationStartRecording
        animationStopRecording virtualRealityHeadsetIsUsed virtualRealityHeadsetGetPosition
        virtualRealityHeadsetGetOrientation""",
}


class _Refusal:
    def __init__(self, member: str) -> None:
        self._member = member

    def __get__(self, *_: object) -> NoReturn:
        raise AttributeError(f"wbtsim does not support {self._member}")


def complete(classes: Iterable[type]) -> None:
    """Add the members to the classes and their bases."""
    for kind in {base for offered in classes for base in offered.__mro__}:
        for name in _PROPERTIES.get(kind.__name__, "").split():
            stem = re.sub("(?:^|_)(.)", lambda match: match[1].upper(), name)
            irregular = _IRREGULAR.get(f"{kind.__name__}.{name}") or _IRREGULAR.get(name)
            getter, setter = irregular or (f"get{stem}", f"set{stem}")
            setattr(kind, name, property(getattr(kind, getter), getattr(kind, setter, None)))
        for name in _UNSUPPORTED.get(kind.__name__, "").split():
            setattr(kind, name, _Refusal(f"{kind.__name__}.{name}"))
