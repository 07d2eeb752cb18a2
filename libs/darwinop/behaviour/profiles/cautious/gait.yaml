# The tuned gait, held to gentle limits.
gait: {max_forward: 0.18, max_backward: 0.12, max_sideways: 0.06, max_turn: 1.0, ramp_time: 0.9, pattern_share: 1}
# A longer wiggle shows the gyro's bias better.
body: {rest_time: 2.1}
