# A toe kick. The hip and the knee both run at top speed as the sole, level and at the height of a tennis ball's centre,
# meets the ball. If you change it, measure `penalty.kick` anew with `python -m benchmarks.kick`.
format: 1
keyframes:
  - {duration: 0.55, stand: true, torso: [0.016, 0.052, 0.324, -0.1, 0.1]}                 # weight onto the left foot
  - {duration: 0.2, torso: [0.016, 0.052, 0.324, -0.1, 0.1], right_foot: [0, 0, 0.025, 0]}
  - {duration: 0.35, joints: {LegUpperR: -0.45, LegLowerR: 2.0, AnkleR: 0.75}}             # draw back
  - {duration: 0.05, joints: {LegUpperR: -1.6, LegLowerR: 0.75, AnkleR: -0.3}}             # faster than a servo can follow
  - {duration: 0.2}
  - {duration: 0.4, torso: [0.016, 0.052, 0.324, -0.1, 0.1], right_foot: [0, 0, 0.02, 0]}
  - {duration: 0.2, torso: [0.016, 0.052, 0.324, -0.1, 0.1]}
  - {duration: 0.55, stand: true}
