# Shades are [red, green, blue], from 0 to 255. `darwinop calibrate` adds samples from photographs.
format: 1
samples:
  - {of: post, shades: [[50, 170, 70]]}
