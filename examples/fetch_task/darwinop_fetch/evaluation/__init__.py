"""What sets the task and judges it. It knows the ground truth, so the behaviour never imports it."""
