# The published machine, which shoots as soon as the foot is placed.
penalty: {machine: paper, goal_finder: rays, keeper_patience: 0}
