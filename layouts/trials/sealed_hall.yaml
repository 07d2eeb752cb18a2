# A hall of 8 by 10 m, with the goal behind a partition from wall to wall. The robot must give up, untouched.
task: navigation
time_limit: 180
floor: {size: [8, 10], centre: [0, 4]}
start: {position: [0, 0], heading_deg: 90}
goals: [{position: [0, 8]}]
obstacles:
  - {name: partition, position: [0, 7], size: [8, 0.1, 0.5]}
