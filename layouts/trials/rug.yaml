# A rug and a patch of sun lie from wall to wall of a corridor. Both are floor.
task: navigation
conditions: real
time_limit: 60
floor: {size: [1.3, 4], centre: [0, 1.4], colour: [0.5, 0.5, 0.52], pattern: tiles}
start: {position: [0, 0], heading_deg: 90}
goals: [{position: [0, 2.7]}]
mats:
  - {position: [0, 1.1], size: [1.3, 0.7], height: 0.008, colour: [0.15, 0.3, 0.6], pattern: carpet}
  - {position: [0, 2.1], size: [1.3, 0.5], height: 0, colour: [0.9, 0.87, 0.75], pattern: tiles}
