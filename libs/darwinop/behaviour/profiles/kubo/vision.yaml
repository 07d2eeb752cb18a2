# The KUBO paper's ball detector, on the tuned gait and behaviours.
vision:
  ball: {method: kubo}
