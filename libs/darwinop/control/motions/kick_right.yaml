# A toe kick. The hip and the knee both run at top speed as the sole, level and at the height of a tennis ball's centre,
# meets the ball. If you change it, measure `penalty.kick` anew with `python -m benchmarks.kick`.
format: 1
balance: [-0.357, 0.102, 0.91, 0.01]
keyframes:
  # The weight goes onto the left foot, and the right one lifts and draws back.
  - {duration: 0.66, stand: true, torso: [0.026, 0.066, 0.318, -0.174, 0.124]}
  - {duration: 0.089, torso: [0.026, 0.066, 0.318, -0.174, 0.124], right_foot: [0, 0, 0.03, 0]}
  - {duration: 0.3, joints: {LegUpperR: -0.448, LegLowerR: 1.991, AnkleR: 0.533, PelvYL: -0.031, PelvYR: -0.031}}
  # The strike is faster than a servo can follow.
  - duration: 0.038
    torso: [0.025, 0.066, 0.318, -0.198, 0.205]
    joints: {LegUpperR: -1.587, LegLowerR: 0.627, AnkleR: -0.312, PelvYR: 0.055, ShoulderR: -0.649, ShoulderL: 0.065}
  - {duration: 0.172}
  - {duration: 0.32, stand: true, torso: [0.026, 0.06, 0.318, -0.15, 0.124], right_foot: [0, 0, 0.02, 0]}
  - {duration: 0.28, torso: [0.026, 0.05, 0.318, -0.12, 0.124]}
  - {duration: 0.6, stand: true}
