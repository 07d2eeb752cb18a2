vision:
  ball: {method: seed_fill}
  line: {method: seed_fill}
