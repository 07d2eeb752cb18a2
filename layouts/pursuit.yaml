# The KUBO paper's pursuit: a ball rolls across the field, and the robot steps into its way and then shoots.
# Copy this file, change it, and run it with `darwinop run FILE.yaml`. docs/layouts.md lists every key.
task: penalty
goal: {width: 1.0, colour: [0.1, 0.2, 0.8]}
ball: {position: [-1.0, 1.3], colour: [0.95, 0.45, 0.1], velocity: [0, -0.28], deceleration: 0.022}
keeper: {y: 0.2}
start: {position: [-1.75, 0], heading_deg: 0}
