"""What the simulation asks of a physics engine."""

from typing import Protocol

from wbtsim.scene.frames import Array, Frame, Vector
from wbtsim.scene.model import Body

# Two indices into `Scene.colliders`, and the point in the world, m.
Contact = tuple[int, int, list[float]]


class Engine(Protocol):
    """Rigid bodies and hinges, in world axes. Arrays over hinges are in the order of `Scene.hinges`."""

    contact_forces: dict[int, Array]
    """By index into `Scene.colliders`: the sum of the last step's contact forces on it, N, shaped (3,).

    Only colliders that the caller has put in are measured."""

    def step(self, speeds: Array, max_torques: Array, torques: Array | None) -> None:
        """Advance by one basic step, then find the new contacts.

        Args:
            speeds: The speed that each hinge should reach, rad/s.
            max_torques: The most torque that each may use for that, N m. At speed 0 it acts as dry friction.
            torques: A further torque on each hinge, N m.
        """

    def angles(self) -> Array:
        """Each hinge's angle from its loaded position, rad, not wrapped."""

    def torques(self) -> Array:
        """The torque of each hinge's motor and stops in the last step, N m."""

    def pose(self, body: Body) -> Frame:
        """The body in the world. The arrays are the engine's own, and change with the next step."""

    def velocity(self, body: Body) -> Array:
        """Linear (m/s, of the body's origin) then angular (rad/s), shaped (6,)."""

    def contacts(self) -> list[Contact]:
        """The contacts that the next step will solve."""

    def place(self, body: Body, frame: Frame) -> None:
        """Move a body that has no parent joint, with its descendants."""

    def shift(self, body: Body, position: Vector) -> None:
        """Move a static body without turning it: the cheap case of `place`, which Supervisors use at every step."""

    def set_velocity(self, body: Body, velocity: Array) -> None:
        """Set the velocity of a body that has no parent joint, in the form that `velocity` gives."""

    def stop(self, body: Body) -> None:
        """Bring a body and its descendants to rest."""

    def add_force(self, body: Body, force: Array) -> None:
        """Apply a force in N at the centre of mass, during the next step."""

    def reset(self) -> None:
        """Back to the loaded poses, at rest."""

    def close(self) -> None:
        """Free the engine's memory."""
