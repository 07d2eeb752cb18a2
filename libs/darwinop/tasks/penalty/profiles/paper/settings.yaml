# The published machine, which shoots as soon as the foot is placed.
penalty: {machine: paper, keeper_patience: 0}
