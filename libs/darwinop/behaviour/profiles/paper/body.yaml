# None of the papers corrects the pose, or the instant of a picture, by sight.
body:
  visual_odometry: false
