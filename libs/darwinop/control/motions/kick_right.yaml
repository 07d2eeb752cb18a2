# A toe kick. The hip and the knee both run at top speed as the sole, level and at the height of a tennis ball's centre,
# meets the ball. If you change it, measure `penalty.kick` anew with `python -m benchmarks.kick`.
format: 1
balance: [-0.138, 0.04, 0.62, 0.001]
keyframes:
  # The weight goes onto the left foot, and the right one lifts and draws back.
  - {duration: 0.41, stand: true, torso: [0.022, 0.062, 0.317, -0.161, 0.117]}
  - {duration: 0.1, torso: [0.022, 0.062, 0.317, -0.161, 0.117], right_foot: [0, 0, 0.025, 0]}
  - {duration: 0.24, joints: {LegUpperR: -0.38, LegLowerR: 2, AnkleR: 0.64, PelvYL: -0.05, PelvYR: -0.05}}
  # The strike is faster than a servo can follow.
  - duration: 0.05
    torso: [0.026, 0.064, 0.317, -0.175, 0.194]
    joints: {LegUpperR: -1.68, LegLowerR: 0.73, AnkleR: -0.34, PelvYR: -0.03, ShoulderR: -0.49, ShoulderL: 0.41}
  - {duration: 0.16}
  - {duration: 0.20, stand: true, torso: [0.022, 0.062, 0.317, -0.161, 0.117], right_foot: [0, 0, 0.02, 0]}
  - {duration: 0.12, torso: [0.022, 0.062, 0.317, -0.161, 0.117]}
  - {duration: 0.35, stand: true}
