format: 1
on_floor: true
keyframes:
  # Hands under the shoulders, knees under the hips.
  - {duration: 0.6, joints: {Shoulder: 0.13, ArmUpper: -0.68, ArmLower: 0.96, LegUpper: -1.68, LegLower: 2.14, Ankle: 1.38}}
  # The arms stretch and push the weight back onto the feet.
  - {duration: 0.5, joints: {Shoulder: 0.5, ArmUpper: -0.48, ArmLower: -1.1, LegLower: 2.23, Ankle: 1.3}}
  - {duration: 0.52, joints: {Shoulder: 0.39, ArmUpper: -0.56, Ankle: 1.17}}
  - {duration: 0.48, joints: {Shoulder: 0.34, ArmUpper: -0.68, ArmLower: -1.29, LegUpper: -1.36, LegLower: 2.15, Ankle: 1.08}}
  - {duration: 0.6, stand: true}
