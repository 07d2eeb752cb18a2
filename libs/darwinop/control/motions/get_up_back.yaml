format: 1
on_floor: true
keyframes:
  # Spread wide, the arms can turn to beyond the head without lifting the robot.
  - {duration: 0.3, joints: {Shoulder: -1.0, ArmUpper: 0.8, ArmLower: -1.5, LegUpper: 0.1, LegLower: 0.3, Ankle: 0.5, Head: -0.2}}
  - {duration: 0.45, joints: {Shoulder: -2.84, ArmUpper: 0.6, ArmLower: -1.4, LegUpper: -1.18, LegLower: 2.05}}
  # They close and lift the shoulders, two servos sharing the load. The toes are pointed, to slide under the hips.
  - {duration: 0.5, joints: {Shoulder: -1.6, ArmUpper: -0.68, LegUpper: 0.0, LegLower: 2.25, Ankle: 0.3}}
  - {duration: 0.35, joints: {ArmUpper: -0.4, ArmLower: -1.6, LegUpper: 0.45, Ankle: 1.32}}
  # They push the weight forwards onto the feet.
  - {duration: 0.5, joints: {Shoulder: -0.75, ArmUpper: -0.6, ArmLower: -1.5, LegUpper: -0.2, LegLower: 2.2}}
  - {duration: 0.45, joints: {Shoulder: -0.3, ArmLower: -0.8, LegUpper: -1.05, LegLower: 2.15, Ankle: 1.1}}
  - {duration: 0.6, stand: true}
