"""`darwinop robot calibrate`: the joints' zeros, the IMU's axes and scale, and the camera's pitch."""
