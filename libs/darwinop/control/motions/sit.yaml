# A deep squat, from which the robot can go limp without falling far.
format: 1
keyframes:
  - {duration: 1.5, stand: true, torso: [0.03, 0, 0.233, 0, 0.2]}
