gait:
  # The learned gait, and the limits and posture that it was trained for.
  policy: shipped
  max_forward: 0.55
  max_backward: 0.44
  max_sideways: 0.2
  max_turn: 3.0
  ramp_time: 0.8
  foot_offset: 0.044
  torso_height: 0.316
  lean: 0.1
  hip_ahead: -0.002
  # The pattern gait, which walks Steps.
  step_time: 0.22
  max_step_turn: 0.29
  lift: 0.016
  lift_shape: 1.13
  swing_ease: 0.88
  turn_spread: 0.035
  turn_splay: 0.03
  pendulum_height: 0.156
  zmp_outward: -0.002
  arm_swing: 1.2
  lead: 0.01
  ankle_pitch_gain: 0.14
  ankle_pitch_damping: 0.013
  ankle_roll_gain: 0.026
  ankle_roll_damping: 0.019
  swing_levelling: 0.64
  step_pitch_gain: 0.06
