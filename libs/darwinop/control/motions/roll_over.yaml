# From lying on either side: the lower arm reaches forwards and presses on the floor, which rolls the robot onto its back.
format: 1
on_floor: true
keyframes:
  - {duration: 0.7, joints: {Shoulder: 1.4, ArmLower: -1.2}}
  - {duration: 0.4, joints: {ArmUpper: 0.2}}
