# Played after a fall: arms folded and legs stretched, the posture from which the other motions on the floor start.
format: 1
on_floor: true
keyframes:
  - duration: 0.35
    joints:
      {Shoulder: -1.2, ArmUpper: -0.6, ArmLower: 1.0, Neck: 0, Head: 0.8,
       PelvY: 0, Pelv: 0, LegUpper: 0, LegLower: 0.2, Ankle: 0.4, Foot: 0}
  - {duration: 0.15}
