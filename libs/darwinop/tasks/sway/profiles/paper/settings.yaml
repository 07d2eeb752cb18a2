sway:
  method: history
  segments: {colourless: false}
  level_by_floor: false
  # Equation 1 needs the cylinder's nearest side and its middle in view.
  cylinders: {centre: nearest, least_seen: 0.9}
