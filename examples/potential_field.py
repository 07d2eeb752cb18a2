"""A potential field (Khatib, 1986): darwinop run navigation --planner potential_field.py:PotentialField"""

import numpy as np

from darwinop import NavigationPlanner, NavigationState, Velocity, towards

RANGE = 0.55  # obstacles further from the robot's middle do not repel it, m
REPULSION = 0.5  # m; the goal attracts with a force of 1
SWIRL = 0.7  # the share of the repulsion that is added sideways, so that the robot slides round a wall
FORESIGHT = (0.0, 1.0, 2.0)  # a moving obstacle, or mover, repels from where it will be after these times, s
SPEED = 0.2  # m/s


class PotentialField(NavigationPlanner):
    """The goal attracts, and the nearest obstacle and each mover repel. Like any such field, it has local minima."""

    def plan(self, state: NavigationState) -> Velocity | None:
        """Walks along the sum of the forces, all in the robot's frame."""
        goal = state.pose.to_local(state.goal)
        if np.linalg.norm(goal) < self.settings.navigation.arrival:
            return None
        force = goal / np.linalg.norm(goal)
        groups = [state.grid.obstacles(state.pose[:2], RANGE)]
        groups += [np.array([mover.at(state.time + ahead) for ahead in FORESIGHT]) for mover in state.movers]
        for points in (state.pose.to_local(group) for group in groups if len(group)):
            nearest = min(points, key=np.linalg.norm)
            distance = max(float(np.linalg.norm(nearest)), 0.01)
            away = -nearest / distance
            sideways = np.array([-away[1], away[0]])
            sideways *= np.sign(sideways @ (goal / np.linalg.norm(goal) + (1, 0)))
            force += REPULSION * max(1 / distance - 1 / RANGE, 0) * (away + SWIRL * sideways)
        return towards(force, SPEED)
