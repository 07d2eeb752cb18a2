# Written by `darwinop motions`.
format: 1
marathon:
  planner:
    motions:
    - name: forward
      step: [0.052, 0, 0]
      time: 0.52
      moved: [0.1034, -0.0002]
      angle: -0.0001
      mean_power: 3.657
      power_deviation: 3.552
      torque_loss: 3.9
    - name: backward
      step: [-0.0312, 0, 0]
      time: 0.52
      moved: [-0.0612, -0.0002]
      angle: -0.0002
      mean_power: 2.549
      power_deviation: 2.416
      torque_loss: 3.84
    - name: left
      step: [0, 0.0156, 0]
      time: 0.52
      moved: [0.0004, 0.0306]
      angle: 0.0003
      mean_power: 2.456
      power_deviation: 2.355
      torque_loss: 4.007
    - name: right
      step: [0, -0.0156, 0]
      time: 0.52
      moved: [0.0005, -0.0309]
      angle: -0.0001
      mean_power: 2.355
      power_deviation: 2.255
      torque_loss: 3.853
    - name: turn_left
      step: [0, 0, 0.15]
      time: 0.52
      moved: [-0.0029, 0.004]
      angle: 0.3001
      mean_power: 2.045
      power_deviation: 1.929
      torque_loss: 3.504
    - name: turn_right
      step: [0, 0, -0.15]
      time: 0.52
      moved: [-0.0016, -0.0043]
      angle: -0.2997
      mean_power: 1.93
      power_deviation: 1.818
      torque_loss: 3.255
