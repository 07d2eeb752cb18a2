format: 1
on_floor: true
keyframes:
  # Spread wide, the arms can turn to beyond the head without lifting the robot.
  - {duration: 0.6, joints: {Shoulder: -0.4, ArmUpper: 0.78, ArmLower: -1.4, Head: -0.2}}
  - {duration: 0.8, joints: {Shoulder: -2.8, LegUpper: -1.2, LegLower: 2.2, Ankle: 0.6}}
  - {duration: 0.5, joints: {ArmUpper: -0.6}}
  # They lift the shoulders, while the feet slide under the hips.
  - {duration: 1.2, joints: {Shoulder: -1.9, LegUpper: 0.2, Ankle: 1.35}}
  # They push the weight forwards onto the feet.
  - {duration: 1.1, joints: {Shoulder: -0.75, LegUpper: -0.25, LegLower: 2.15, Ankle: 1.38}}
  - {duration: 0.7, joints: {Shoulder: 0.0, ArmLower: -0.8, LegUpper: -1.1, Ankle: 1.2}}
  - {duration: 1.0, stand: true}
  - {duration: 0.3}
