format: 1
on_floor: true
keyframes:
  # Hands under the shoulders, knees under the hips.
  - {duration: 0.9, joints: {Shoulder: 0.3, ArmLower: 0.9, LegUpper: -1.68, LegLower: 2.25, Ankle: 1.37}}
  # The arms stretch and push the weight back onto the feet.
  - {duration: 1.0, joints: {Shoulder: 0.85, ArmUpper: -0.68, ArmLower: -1.3, Ankle: 1.3}}
  # The hands reach the floor until the centre of mass is 1 cm behind the toes.
  - {duration: 0.8, joints: {Shoulder: 0.58, Ankle: 1.19}}
  - {duration: 0.2}
  - {duration: 0.6, joints: {Shoulder: 0.4, LegUpper: -1.3, Ankle: 1.17}}
  - {duration: 1.1, stand: true}
  - {duration: 0.3}
