# Written by `darwinop fit-sway`.
format: 1
sway:
  polynomial:
    coefficients: [-0.00877, 0.02128, -0.01272]
    span: [0.61, 1.81]
