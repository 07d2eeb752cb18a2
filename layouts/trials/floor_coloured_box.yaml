# A box of the very colour of a plain floor. Only its shading and its parallax show it.
task: navigation
time_limit: 120
floor: {colour: [0.62, 0.47, 0.33], pattern: plain}
goals: [{position: [0, 2]}]
obstacles: [{position: [0, 0.9], size: [0.5, 0.3, 0.25], colour: [0.62, 0.47, 0.33]}]
