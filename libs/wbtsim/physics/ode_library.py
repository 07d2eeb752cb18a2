"""The part of ODE's C interface that is used, in double precision."""

import ctypes
import ctypes.util
import functools
from ctypes import c_double, c_int, c_ulong, c_void_p
from typing import Any

import numpy as np

from wbtsim.errors import SetupError
from wbtsim.scene.frames import Array

LO_STOP, HI_STOP, VELOCITY, MAX_FORCE, CFM, STOP_ERP, STOP_CFM = 0, 1, 2, 5, 8, 9, 10
AXIS_DEPENDENT, BOUNCE, SOFT_ERP_AND_CFM, SLIP, ROLLING, APPROX1 = 0x1, 0x4, 0x18, 0x300, 0x400, 0x7000

NearCallback = ctypes.CFUNCTYPE(None, c_void_p, c_void_p, c_void_p)
_SILENCE = ctypes.CFUNCTYPE(None, c_int, c_void_p, c_void_p)(lambda *_: None)

_SURFACE = "mu mu2 rho rho2 rhoN bounce bounce_vel soft_erp soft_cfm motion1 motion2 motionN slip1 slip2"
CONTACT = np.dtype(
    [("mode", "i4"), *((name, "f8") for name in _SURFACE.split())]
    + [("pos", "f8", 4), ("normal", "f8", 4), ("depth", "f8"), ("geoms", "uintp", 2), ("sides", "i4", 2)]
    + [("fdir1", "f8", 4)],
    align=True,
)

# "result:arguments", with p for a pointer, d a double, i an int and u an unsigned long.
_SIGNATURES = {
    "i:i": "dInitODE2 dAllocateODEDataForThread",
    "p:": "dWorldCreate dGeomTriMeshDataCreate",
    "p:i": "dJointGroupCreate",
    ":p": "dWorldDestroy dSpaceDestroy dJointGroupDestroy dJointGroupEmpty dGeomTriMeshDataDestroy",
    "p:p": "dSimpleSpaceCreate dBodyCreate dBodyGetPosition dBodyGetRotation dBodyGetLinearVel dBodyGetAngularVel "
    "dSetMessageHandler",
    "d:p": "dJointGetHingeAngle",
    ":pd": "dWorldSetERP dWorldSetCFM dWorldSetLinearDampingThreshold dWorldSetAngularDampingThreshold "
    "dBodySetLinearDamping dBodySetAngularDamping dJointAddHingeTorque",
    "i:pd": "dWorldStep",
    ":pi": "dJointSetAMotorNumAxes",
    ":pu": "dGeomSetCategoryBits dGeomSetCollideBits",
    ":pp": "dBodySetMass dBodySetQuaternion dGeomSetBody dGeomSetQuaternion dGeomSetOffsetQuaternion dJointSetFeedback",
    ":ppp": "dJointAttach dSpaceCollide",
    ":pppp": "dSpaceCollide2",
    ":pddd": "dWorldSetGravity dBodySetPosition dBodySetLinearVel dBodySetAngularVel dBodyAddForce dBodySetForce "
    "dBodySetTorque dGeomSetPosition dGeomSetOffsetPosition dJointSetHingeAnchor dJointSetHingeAxis",
    ":pdddd": "dGeomPlaneSetParams",
    ":pid": "dJointSetHingeParam dJointSetAMotorParam",
    ":piiddd": "dJointSetAMotorAxis",
    ":ppiipii": "dGeomTriMeshDataBuildDouble",
    "p:pd": "dCreateSphere",
    "p:pdd": "dCreateCapsule dCreateCylinder",
    "p:pddd": "dCreateBox",
    "p:pdddd": "dCreatePlane",
    "p:pp": "dJointCreateHinge dJointCreateAMotor",
    "p:ppp": "dJointCreateContact",
    "p:ppppp": "dCreateTriMesh",
    "i:ppipi": "dCollide",
}


def _open() -> ctypes.CDLL:
    try:
        return ctypes.CDLL("libode.so.8")
    except OSError:
        for name in ("ode", "ode_double"):
            if found := ctypes.util.find_library(name):
                return ctypes.CDLL(found)
    raise SetupError("--physics ode needs the ODE library; on Debian or Ubuntu: sudo apt-get install libode8")


@functools.cache
def load_ode() -> Any:
    """The initialised library. Raises SetupError if there is none."""
    ode = _open()
    if not ode.dCheckConfiguration(b"ODE_double_precision"):
        raise SetupError("--physics ode needs ODE in double precision, and the installed library is in single")
    types = {"p": c_void_p, "d": c_double, "i": c_int, "u": c_ulong}
    for signature, names in _SIGNATURES.items():
        result, arguments = signature.split(":")
        for name in names.split():
            function = getattr(ode, name)
            function.restype, function.argtypes = types.get(result), [types[letter] for letter in arguments]
    ode.dInitODE2(0)
    ode.dAllocateODEDataForThread(-1)
    # ODE prints a line whenever redundant contacts make its solver stop early, which is harmless.
    ode.dSetMessageHandler(_SILENCE)
    return ode


def view(address: int, count: int) -> Array:
    """Doubles in ODE's memory, without a copy."""
    return np.ctypeslib.as_array((c_double * count).from_address(address))


def doubles(*values: float) -> Any:
    """A C array."""
    return (c_double * len(values))(*values)
