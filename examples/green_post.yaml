# A green post, off to the robot's left. The task `free` has no rule but the time limit.
task: free
obstacles:
  - {shape: cylinder, position: [1.2, 0.9], radius: 0.04, height: 0.4, colour: [0.1, 0.7, 0.2], name: green post}
time_limit: 60
