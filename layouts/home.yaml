# A living room and a kitchen, at their true size. The robot has no GPS, starts with its back to the way, and must come
# to rest at the goal. Copy this file, change it, and run it with `darwinop run FILE.yaml`. docs/layouts.md lists every key.
task: navigation
conditions: real
time_limit: 120
floor: {size: [6.5, 4.5], centre: [0, 0], colour: [0.72, 0.55, 0.37], pattern: parquet, texture_size: 1.4}
walls: {height: 1, colour: [0.93, 0.92, 0.88]}
sunlight: 0.8
start: {position: [-2.5, -1.3], heading_deg: 150}
goals: [{position: [2.75, -1.5]}]
mats:
  - {position: [1.95, 0], size: [2.6, 4.5], height: 0.003, colour: [0.85, 0.87, 0.88], pattern: tiles}
  - {position: [-1.3, 0.4], size: [2.3, 1.5], height: 0.008, colour: [0.75, 0.3, 0.26], pattern: stripes}
movers:  # a cleaning robot, and a toy
  - {position: [-0.1, -0.3], velocity: [0, 0.14], reverse_every: 10, radius: 0.17, height: 0.09, colour: [0.2, 0.2, 0.22]}
  - {position: [2.85, 0.7], velocity: [0, -0.1], reverse_every: 13, colour: [0.95, 0.75, 0.1]}
obstacles:
  # The wall between the rooms, with a doorway of 0.85 m
  - {name: inner wall, position: [0.6, -1.225], size: [0.1, 2.05, 1], colour: [0.93, 0.92, 0.88]}
  - {name: inner wall, position: [0.6, 1.45], size: [0.1, 1.6, 1], colour: [0.93, 0.92, 0.88]}
  # The living room
  - {name: sofa, position: [-1.5, 1.83], size: [1.7, 0.78, 0.3], elevation: 0.08, colour: [0.2, 0.45, 0.5], pattern: fabric}
  - {name: sofa leg, shape: cylinder, position: [-2.31, 1.48], radius: 0.025, height: 0.08, colour: [0.4, 0.27, 0.17]}
  - {name: sofa leg, shape: cylinder, position: [-2.31, 2.18], radius: 0.025, height: 0.08, colour: [0.4, 0.27, 0.17]}
  - {name: sofa leg, shape: cylinder, position: [-0.69, 1.48], radius: 0.025, height: 0.08, colour: [0.4, 0.27, 0.17]}
  - {name: sofa leg, shape: cylinder, position: [-0.69, 2.18], radius: 0.025, height: 0.08, colour: [0.4, 0.27, 0.17]}
  - {name: sofa back, position: [-1.5, 2.13], size: [1.7, 0.18, 0.36], elevation: 0.38, colour: [0.2, 0.45, 0.5], pattern: fabric}
  - {name: sofa arm, position: [-2.28, 1.74], size: [0.14, 0.6, 0.16], elevation: 0.38, colour: [0.2, 0.45, 0.5], pattern: fabric}
  - {name: sofa arm, position: [-0.72, 1.74], size: [0.14, 0.6, 0.16], elevation: 0.38, colour: [0.2, 0.45, 0.5], pattern: fabric}
  - {name: cushion, position: [-1.95, 1.97], size: [0.36, 0.12, 0.3], heading_deg: 12, elevation: 0.38, colour: [0.9, 0.68, 0.2], pattern: fabric}
  - {name: cushion, position: [-1.05, 1.97], size: [0.36, 0.12, 0.3], heading_deg: -10, elevation: 0.38, colour: [0.85, 0.4, 0.3], pattern: stripes}
  - {name: coffee table, position: [-1.4, 0.55], size: [1, 0.55, 0.04], elevation: 0.3, colour: [0.4, 0.27, 0.17], pattern: wood}
  - {name: coffee table leg, shape: cylinder, position: [-1.86, 0.315], radius: 0.018, height: 0.3, colour: [0.4, 0.27, 0.17]}
  - {name: coffee table leg, shape: cylinder, position: [-1.86, 0.785], radius: 0.018, height: 0.3, colour: [0.4, 0.27, 0.17]}
  - {name: coffee table leg, shape: cylinder, position: [-0.94, 0.315], radius: 0.018, height: 0.3, colour: [0.4, 0.27, 0.17]}
  - {name: coffee table leg, shape: cylinder, position: [-0.94, 0.785], radius: 0.018, height: 0.3, colour: [0.4, 0.27, 0.17]}
  - {name: book, position: [-1.55, 0.55], size: [0.24, 0.17, 0.03], heading_deg: 20, elevation: 0.34, colour: [0.75, 0.2, 0.2]}
  - {name: mug, shape: cylinder, position: [-1.15, 0.62], radius: 0.04, height: 0.09, elevation: 0.34, colour: [0.93, 0.92, 0.88]}
  - {name: sideboard, position: [-1.3, -2.03], size: [1.5, 0.4, 0.42], colour: [0.72, 0.55, 0.36], pattern: wood}
  - {name: television, position: [-1.3, -2.08], size: [0.95, 0.04, 0.55], elevation: 0.44, colour: [0.06, 0.06, 0.08]}
  - {name: bookcase, position: [-3.08, 0.3], size: [0.3, 1.1, 1], colour: [0.4, 0.27, 0.17], pattern: wood}
  - {name: books, position: [-2.93, 0.3], size: [0.02, 1, 0.22], elevation: 0.08, colour: [0.75, 0.35, 0.3], pattern: stripes}
  - {name: books, position: [-2.93, 0.3], size: [0.02, 1, 0.22], elevation: 0.39, colour: [0.35, 0.5, 0.7], pattern: stripes}
  - {name: books, position: [-2.93, 0.3], size: [0.02, 1, 0.22], elevation: 0.7, colour: [0.8, 0.7, 0.4], pattern: stripes}
  - {name: lamp, shape: cylinder, position: [-2.75, 1.9], radius: 0.13, height: 0.04, colour: [0.15, 0.15, 0.16]}
  - {name: lamp, shape: cylinder, position: [-2.75, 1.9], radius: 0.014, height: 1.1, colour: [0.15, 0.15, 0.16]}
  - {name: lampshade, shape: cylinder, position: [-2.75, 1.9], radius: 0.17, height: 0.22, elevation: 1.1, colour: [1, 0.92, 0.65], pattern: fabric}
  - {name: plant pot, shape: cylinder, position: [0.2, 1.85], radius: 0.15, height: 0.3, colour: [0.7, 0.38, 0.25]}
  - {name: plant, shape: dome, position: [0.2, 1.85], radius: 0.24, elevation: 0.5, colour: [0.2, 0.5, 0.22], pattern: stone}
  # These two are of the floor's own hue
  - {name: cardboard box, position: [-1.2, -0.75], size: [0.45, 0.35, 0.28], heading_deg: 25, colour: [0.7, 0.54, 0.36]}
  - {name: pouffe, shape: cylinder, position: [-0.1, -0.95], radius: 0.21, height: 0.3, colour: [0.6, 0.45, 0.3], pattern: fabric}
  # The kitchen. The robot may pass under the table, but not under a chair
  - {name: table, position: [1.85, -0.35], size: [0.85, 1.3, 0.04], elevation: 0.68, colour: [0.72, 0.55, 0.36], pattern: wood}
  - {name: table leg, shape: cylinder, position: [1.465, -0.96], radius: 0.025, height: 0.68, colour: [0.72, 0.55, 0.36]}
  - {name: table leg, shape: cylinder, position: [1.465, 0.26], radius: 0.025, height: 0.68, colour: [0.72, 0.55, 0.36]}
  - {name: table leg, shape: cylinder, position: [2.235, -0.96], radius: 0.025, height: 0.68, colour: [0.72, 0.55, 0.36]}
  - {name: table leg, shape: cylinder, position: [2.235, 0.26], radius: 0.025, height: 0.68, colour: [0.72, 0.55, 0.36]}
  - {name: chair, position: [1.85, 0.55], size: [0.42, 0.42, 0.04], elevation: 0.41, colour: [0.8, 0.25, 0.2]}
  - {name: chair leg, shape: cylinder, position: [1.68, 0.38], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair leg, shape: cylinder, position: [1.68, 0.72], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair leg, shape: cylinder, position: [2.02, 0.38], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair leg, shape: cylinder, position: [2.02, 0.72], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair back, position: [1.85, 0.745], size: [0.42, 0.03, 0.38], elevation: 0.45, colour: [0.8, 0.25, 0.2]}
  - {name: chair, position: [1.6, -1.3], size: [0.42, 0.42, 0.04], elevation: 0.41, colour: [0.8, 0.25, 0.2]}
  - {name: chair leg, shape: cylinder, position: [1.43, -1.47], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair leg, shape: cylinder, position: [1.43, -1.13], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair leg, shape: cylinder, position: [1.77, -1.47], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair leg, shape: cylinder, position: [1.77, -1.13], radius: 0.014, height: 0.41, colour: [0.2, 0.2, 0.22]}
  - {name: chair back, position: [1.6, -1.495], size: [0.42, 0.03, 0.38], elevation: 0.45, colour: [0.8, 0.25, 0.2]}
  - {name: cupboards, position: [2.1, 1.97], size: [2.25, 0.52, 0.82], colour: [0.55, 0.66, 0.6]}
  - {name: worktop, position: [2.1, 1.95], size: [2.28, 0.58, 0.04], elevation: 0.82, colour: [0.9, 0.9, 0.88], pattern: stone}
  - {name: bin, shape: cylinder, position: [3.03, 1.4], radius: 0.14, height: 0.42, colour: [0.7, 0.72, 0.75]}
