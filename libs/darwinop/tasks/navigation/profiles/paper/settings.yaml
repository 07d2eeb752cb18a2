navigation:
  method: pixels
  arrival: 0.05
  # The paper prints inertia 2 and confidence 2, with which the swarm diverges.
  swarm: {particles: 50, epochs: 100, inertia: 0.729, confidence: 1.494}
