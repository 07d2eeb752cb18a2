# The only way leads under a high table, and then round a low one.
task: navigation
conditions: real
time_limit: 60
floor: {size: [2.2, 4.6], centre: [0, 1.7]}
start: {position: [0, 0], heading_deg: 90}
goals: [{position: [0, 3.4]}]
obstacles:
  - {name: cupboard, position: [-0.85, 1], size: [0.5, 0.5, 0.6]}
  - {name: cupboard, position: [0.85, 1], size: [0.5, 0.5, 0.6]}
  - {name: high table, position: [0, 1], size: [1, 0.5, 0.04], elevation: 0.6, colour: white}
  - {name: leg, position: [-0.47, 0.78], size: [0.04, 0.04, 0.6], colour: white}
  - {name: leg, position: [-0.47, 1.22], size: [0.04, 0.04, 0.6], colour: white}
  - {name: leg, position: [0.47, 0.78], size: [0.04, 0.04, 0.6], colour: white}
  - {name: leg, position: [0.47, 1.22], size: [0.04, 0.04, 0.6], colour: white}
  - {name: low table, position: [-0.15, 2.4], size: [1, 0.5, 0.04], elevation: 0.3, colour: white}
  - {name: leg, position: [-0.62, 2.18], size: [0.04, 0.04, 0.3], colour: white}
  - {name: leg, position: [-0.62, 2.62], size: [0.04, 0.04, 0.3], colour: white}
  - {name: leg, position: [0.32, 2.18], size: [0.04, 0.04, 0.3], colour: white}
  - {name: leg, position: [0.32, 2.62], size: [0.04, 0.04, 0.3], colour: white}
