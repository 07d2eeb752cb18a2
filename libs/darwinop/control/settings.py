"""The gait's settings. The defaults are the papers' pattern gait at a moderate walk."""

from dataclasses import dataclass

from darwinop.control.policy import load_policy
from darwinop.core.records import setting


@dataclass(frozen=True)
class GaitSettings:
    """The section `gait`. The learned gait uses the limits, the standing posture and `arm_swing`."""

    policy: str = setting(
        "none", "The learned gait that walks a Velocity: shipped, or as `tune gait` writes it. none uses the pattern"
    )
    max_forward: float = setting(0.2, "Top speed forwards, m/s", gt=0, le=1)
    max_backward: float = setting(0.12, "Top speed backwards, m/s", gt=0, le=1)
    max_sideways: float = setting(0.06, "Top speed sideways, m/s", gt=0, le=1)
    max_turn: float = setting(1.0, "Top rate of turn, rad/s", gt=0, le=10)
    limit_norm: float = setting(1.3, "How the three limits combine: 1 adds their shares, 2 is an ellipsoid", ge=1, le=8)
    ramp_time: float = setting(0.9, "Shortest time from rest to any top speed, s", gt=0)
    pattern_share: float = setting(0.78, "With a policy: the share of those speeds that Steps may have", gt=0, le=1)

    step_time: float = setting(0.26, "Duration of one step, s", ge=0.08, le=2)
    max_step_turn: float = setting(0.3, "Most turn in one step; a faster turn takes shorter steps, rad", gt=0, le=0.8)
    double_support: float = setting(0.2, "Share of a step with both feet down", gt=0, lt=1)
    start_time: float = setting(0.25, "Time to shift the weight before the first step, s", gt=0, le=2)
    lift: float = setting(0.018, "Height of the swinging foot, m", gt=0, le=0.05)
    lift_shape: float = setting(1.3, "Exponent of the lift's sine: larger is gentler at both ends", ge=0.5, le=3)
    swing_ease: float = setting(0.8, "Swing profile, from constant speed (0) to a cosine (1)", ge=0, le=1)
    foot_offset: float = setting(0.042, "Each ankle's distance from the middle when standing, m", ge=0.037, le=0.06)
    turn_spread: float = setting(0.03, "How much further out each foot lands when turning, m/rad a step", ge=0, le=0.2)
    turn_splay: float = setting(0.0, "Toes out (or in, if negative) as a share of a step's turn", ge=-0.5, le=0.5)

    torso_height: float = setting(0.312, "Height of the shoulders when walking, m", ge=0.25, le=0.335)
    lean: float = setting(0.12, "The torso's pitch forwards, rad", ge=-0.2, le=0.5)
    hip_ahead: float = setting(-0.006, "How far the hips are ahead of the pendulum's mass, m", ge=-0.05, le=0.05)
    hip_ahead_gain: float = setting(0.0, "More of that with forward speed, m per m/s", ge=-0.2, le=0.2)
    pendulum_height: float = setting(0.21, "Height of the linear inverted pendulum, m", ge=0.08, le=0.6)
    zmp_outward: float = setting(0.002, "How far outside the ankle the foot presses, m", ge=-0.03, le=0.04)
    arm_swing: float = setting(2.0, "Shoulder swing against the legs, rad/m", ge=0, le=12)
    lead: float = setting(0.0, "How far targets run ahead to offset the motors' lag, s", ge=0, le=0.05)

    ankle_pitch_gain: float = setting(0.1, "Ankle pitch per pitch error", ge=-1, le=2)
    ankle_pitch_damping: float = setting(0.03, "Ankle pitch per pitch rate, s", ge=-0.2, le=0.3)
    ankle_roll_gain: float = setting(0.1, "Ankle roll per roll error", ge=-1, le=2)
    ankle_roll_damping: float = setting(0.03, "Ankle roll per roll rate, s", ge=-0.2, le=0.3)
    swing_levelling: float = setting(0.5, "Share of the tilt error taken out of the swinging leg", ge=0, le=2)
    step_pitch_gain: float = setting(0.05, "Longer step per pitch error, m/rad", ge=-0.2, le=0.6)
    gyro_filter: float = setting(0.03, "Time constant of the rates used for balance, s", ge=0.008, le=0.3)
    heading_gain: float = setting(0.3, "Share of the heading error corrected in each step", ge=0, le=1)

    def __post_init__(self) -> None:
        if self.policy not in ("none", "shipped"):
            load_policy(self.policy)
