marathon: {steering: planner}
