navigation:
  # A real floor is lit unevenly, and without an inertial unit the far floor's distance is a guess.
  ground: {tint: 0.07, brighter: 1.3}
  memory: {sight: 1.6}
  manoeuvre: {horizon: 3.0}
