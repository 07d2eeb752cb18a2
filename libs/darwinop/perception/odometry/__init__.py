"""Visual odometry: corrects the pose that the legs and the gyro give, by how the floor moves in the pictures."""
