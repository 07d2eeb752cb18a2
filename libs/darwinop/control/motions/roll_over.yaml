# From falling or lying on either side: the lower arm reaches forwards and presses on the floor, which rolls the robot
# onto its back.
format: 1
on_floor: true
keyframes:
  - duration: 0.5
    joints:
      {Shoulder: 1.4, ArmUpper: -0.6, ArmLower: -1.2, Neck: 0,
       PelvY: 0, Pelv: 0, LegUpper: 0, LegLower: 0.2, Ankle: 0.4, Foot: 0}
  - {duration: 0.25, joints: {ArmUpper: 0.2}}
