# A toe kick. The hip and the knee both run at top speed as the sole, level and at the height of a tennis ball's centre,
# meets the ball. If you change it, measure `penalty.kick` anew with `python -m benchmarks.kick`.
format: 1
balance: [-0.297, 0.066, 0.637, 0.011]
keyframes:
  # The weight goes onto the left foot, and the right one lifts and draws back.
  - {duration: 0.566, stand: true, torso: [0.026, 0.066, 0.318, -0.174, 0.124]}
  - {duration: 0.089, torso: [0.026, 0.066, 0.318, -0.174, 0.124], right_foot: [0, 0, 0.03, 0]}
  - {duration: 0.292, joints: {LegUpperR: -0.473, LegLowerR: 1.963, AnkleR: 0.564, PelvYL: -0.034, PelvYR: -0.034}}
  # The strike is faster than a servo can follow.
  - duration: 0.038
    torso: [0.025, 0.066, 0.318, -0.198, 0.198]
    joints: {LegUpperR: -1.636, LegLowerR: 0.751, AnkleR: -0.307, PelvYR: -0.006, ShoulderR: -0.49, ShoulderL: 0.41}
  - {duration: 0.172}
  - {duration: 0.249, stand: true, torso: [0.026, 0.066, 0.318, -0.174, 0.124], right_foot: [0, 0, 0.02, 0]}
  - {duration: 0.12, torso: [0.026, 0.066, 0.318, -0.174, 0.124]}
  - {duration: 0.35, stand: true}
