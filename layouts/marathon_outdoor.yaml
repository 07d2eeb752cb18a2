# HuroCup's marathon of 2017 on a running track in the sun: 421.95 m with markers, gaps of up to 2 m, bumps, painted
# lines and the shadows of bystanders. Copy this file, change it, and run it with `darwinop run FILE.yaml`.
task: marathon
conditions: real
sunlight: 8
floor: {colour: [0.62, 0.27, 0.22], pattern: carpet}
start: {position: [-0.2, 0.3], heading_deg: 20}
line:
  width: 0.05
  colour: [0.95, 0.85, 0.2]
  gaps: [
    [2.95, 3.98], [8.95, 9.43], [40.726, 41.586], [43.824, 45.124], [48.438, 50.438],
    [60.148, 61.538], [72.091, 73.611], [90.739, 91.809], [96.739, 98.679], [102.739, 104.739],
    [114.449, 114.959], [120.449, 120.999], [126.449, 126.949], [132.449, 133.969], [145.024, 145.994],
    [149.166, 150.796], [155.166, 155.776], [161.166, 163.036], [165.979, 167.979], [192.368, 192.788],
    [196.4, 196.81], [199.598, 201.518], [205.598, 207.098], [211.598, 213.598], [229.83, 230.34],
    [235.83, 236.56], [241.83, 243.19], [253.169, 253.809], [256.264, 258.264], [267.974, 269.144],
    [273.974, 274.874], [279.974, 281.554], [298.768, 299.998], [303.765, 305.765], [315.475, 316.855],
    [321.475, 323.135], [356.987, 358.987], [368.697, 369.427], [374.697, 376.097], [394.243, 395.403],
    [400.243, 400.933],
  ]
  points: [
    [0.0, 0.0], [3.0, 0.0], [3.0, -3.0], [6.0, -3.0], [6.0, 0.0],
    [9.0, 0.0], [10.648, -1.133], [12.296, 0.0], [14.412, 0.0], [14.527, -0.005],
    [14.64, -0.02], [14.753, -0.045], [14.862, -0.08], [14.968, -0.124], [15.07, -0.177],
    [15.181, -0.234], [15.297, -0.281], [15.418, -0.317], [15.54, -0.341], [15.665, -0.352],
    [15.79, -0.352], [15.915, -0.341], [16.038, -0.317], [16.158, -0.281], [16.275, -0.234],
    [16.386, -0.177], [16.488, -0.124], [16.594, -0.08], [16.703, -0.045], [16.815, -0.02],
    [16.929, -0.005], [17.044, 0.0], [19.525, 0.0], [19.724, -0.009], [19.921, -0.035],
    [20.115, -0.078], [20.305, -0.138], [20.488, -0.214], [20.693, -0.298], [20.904, -0.361],
    [21.121, -0.404], [21.341, -0.425], [21.562, -0.425], [21.782, -0.404], [21.998, -0.361],
    [22.21, -0.298], [22.414, -0.214], [22.598, -0.138], [22.788, -0.078], [22.982, -0.035],
    [23.179, -0.009], [23.378, 0.0], [25.824, 0.0], [26.026, -0.011], [26.226, -0.042],
    [26.422, -0.094], [26.611, -0.166], [26.791, -0.257], [26.972, -0.348], [27.161, -0.42],
    [27.357, -0.472], [27.557, -0.503], [27.759, -0.514], [27.961, -0.503], [28.161, -0.472],
    [28.356, -0.42], [28.545, -0.348], [28.726, -0.257], [28.907, -0.166], [29.096, -0.094],
    [29.291, -0.042], [29.491, -0.011], [29.693, 0.0], [33.646, 0.0], [36.744, 0.0],
    [41.358, 0.0], [41.358, 5.0], [41.342, 5.314], [41.293, 5.624], [41.212, 5.927],
    [41.099, 6.22], [40.956, 6.5], [40.785, 6.763], [40.588, 7.007], [40.366, 7.229],
    [40.122, 7.427], [39.858, 7.598], [39.579, 7.741], [39.285, 7.853], [38.982, 7.934],
    [38.672, 7.984], [38.358, 8.0], [36.358, 8.0], [32.026, 8.0], [31.851, 7.992],
    [31.678, 7.966], [31.509, 7.925], [31.344, 7.867], [31.186, 7.793], [31.036, 7.705],
    [30.895, 7.602], [30.742, 7.492], [30.579, 7.398], [30.407, 7.322], [30.228, 7.264],
    [30.044, 7.226], [29.858, 7.206], [29.67, 7.206], [29.483, 7.226], [29.299, 7.264],
    [29.12, 7.322], [28.948, 7.398], [28.785, 7.492], [28.633, 7.602], [28.491, 7.705],
    [28.341, 7.793], [28.183, 7.867], [28.018, 7.925], [27.849, 7.966], [27.676, 7.992],
    [27.502, 8.0], [24.778, 8.0], [20.82, 8.0], [20.58, 7.988], [20.341, 7.95],
    [20.108, 7.889], [19.883, 7.804], [19.668, 7.696], [19.464, 7.566], [19.261, 7.437],
    [19.045, 7.329], [18.82, 7.244], [18.587, 7.183], [18.349, 7.145], [18.108, 7.133],
    [17.867, 7.145], [17.629, 7.183], [17.396, 7.244], [17.171, 7.329], [16.955, 7.437],
    [16.752, 7.566], [16.549, 7.696], [16.333, 7.804], [16.108, 7.889], [15.875, 7.95],
    [15.637, 7.988], [15.396, 8.0], [12.82, 8.0], [11.22, 9.2], [9.62, 8.0],
    [7.29, 8.0], [7.29, 5.0], [4.29, 5.0], [4.29, 8.0], [1.29, 8.0],
    [1.29, 13.0], [1.306, 13.314], [1.355, 13.624], [1.437, 13.927], [1.549, 14.22],
    [1.692, 14.5], [1.863, 14.763], [2.06, 15.007], [2.283, 15.229], [2.526, 15.427],
    [2.79, 15.598], [3.07, 15.741], [3.363, 15.853], [3.666, 15.934], [3.976, 15.984],
    [4.29, 16.0], [6.29, 16.0], [6.29, 19.0], [9.29, 19.0], [9.29, 16.0],
    [12.29, 16.0], [12.29, 13.0], [15.29, 13.0], [15.29, 16.0], [18.29, 16.0],
    [18.451, 16.008], [18.611, 16.033], [18.768, 16.075], [18.919, 16.132], [19.064, 16.204],
    [19.209, 16.277], [19.36, 16.334], [19.517, 16.375], [19.677, 16.4], [19.838, 16.408],
    [20.0, 16.4], [20.16, 16.375], [20.317, 16.334], [20.468, 16.277], [20.613, 16.204],
    [20.757, 16.132], [20.909, 16.075], [21.065, 16.033], [21.225, 16.008], [21.387, 16.0],
    [24.724, 16.0], [28.866, 16.0], [28.866, 13.0], [31.866, 13.0], [31.866, 16.0],
    [34.866, 16.0], [39.679, 16.0], [39.679, 21.0], [39.663, 21.314], [39.614, 21.624],
    [39.532, 21.927], [39.42, 22.22], [39.277, 22.5], [39.106, 22.763], [38.908, 23.007],
    [38.687, 23.229], [38.443, 23.427], [38.179, 23.598], [37.899, 23.741], [37.606, 23.853],
    [37.303, 23.934], [36.993, 23.984], [36.679, 24.0], [34.679, 24.0], [33.147, 22.715],
    [31.614, 24.0], [27.641, 24.0], [27.424, 23.99], [27.208, 23.961], [26.996, 23.913],
    [26.788, 23.846], [26.588, 23.762], [26.365, 23.668], [26.134, 23.598], [25.896, 23.55],
    [25.656, 23.526], [25.414, 23.526], [25.173, 23.55], [24.936, 23.598], [24.705, 23.668],
    [24.482, 23.762], [24.281, 23.846], [24.074, 23.913], [23.862, 23.961], [23.646, 23.99],
    [23.429, 24.0], [21.076, 24.0], [17.044, 24.0], [13.846, 24.0], [13.846, 21.0],
    [10.846, 21.0], [10.846, 24.0], [7.846, 24.0], [7.846, 29.0], [7.863, 29.314],
    [7.912, 29.624], [7.993, 29.927], [8.106, 30.22], [8.248, 30.5], [8.419, 30.763],
    [8.617, 31.007], [8.839, 31.229], [9.083, 31.427], [9.346, 31.598], [9.626, 31.741],
    [9.919, 31.853], [10.223, 31.934], [10.533, 31.984], [10.846, 32.0], [12.846, 32.0],
    [13.024, 32.009], [13.2, 32.037], [13.372, 32.082], [13.538, 32.145], [13.697, 32.225],
    [13.856, 32.306], [14.022, 32.369], [14.194, 32.414], [14.37, 32.442], [14.548, 32.451],
    [14.725, 32.442], [14.901, 32.414], [15.073, 32.369], [15.239, 32.306], [15.399, 32.225],
    [15.557, 32.145], [15.724, 32.082], [15.896, 32.037], [16.072, 32.009], [16.249, 32.0],
    [19.212, 32.0], [19.212, 29.0], [22.212, 29.0], [22.212, 32.0], [25.212, 32.0],
    [28.727, 32.0], [28.964, 31.988], [29.198, 31.954], [29.428, 31.897], [29.651, 31.818],
    [29.865, 31.717], [30.069, 31.596], [30.273, 31.476], [30.487, 31.375], [30.71, 31.296],
    [30.94, 31.239], [31.175, 31.204], [31.411, 31.193], [31.648, 31.204], [31.882, 31.239],
    [32.112, 31.296], [32.335, 31.375], [32.55, 31.476], [32.753, 31.596], [32.957, 31.717],
    [33.171, 31.818], [33.395, 31.897], [33.624, 31.954], [33.859, 31.988], [34.095, 32.0],
    [36.236, 32.0], [39.331, 32.0], [39.331, 37.0], [39.314, 37.314], [39.265, 37.624],
    [39.184, 37.927], [39.071, 38.22], [38.928, 38.5], [38.758, 38.763], [38.56, 39.007],
    [38.338, 39.229], [38.094, 39.427], [37.831, 39.598], [37.551, 39.741], [37.258, 39.853],
    [36.954, 39.934], [36.644, 39.984], [36.331, 40.0], [34.331, 40.0], [34.331, 37.0],
    [31.331, 37.0], [31.331, 40.0], [28.331, 40.0], [23.843, 40.0], [23.7, 40.007],
    [23.558, 40.028], [23.418, 40.063], [23.283, 40.111], [23.153, 40.172], [23.03, 40.246],
    [22.915, 40.331], [22.799, 40.417], [22.676, 40.49], [22.546, 40.552], [22.411, 40.6],
    [22.271, 40.635], [22.129, 40.656], [21.986, 40.663], [21.842, 40.656], [21.7, 40.635],
    [21.561, 40.6], [21.426, 40.552], [21.296, 40.49], [21.173, 40.417], [21.057, 40.331],
    [20.942, 40.246], [20.818, 40.172], [20.689, 40.111], [20.553, 40.063], [20.414, 40.028],
    [20.272, 40.007], [20.128, 40.0], [17.405, 40.0], [17.191, 40.011], [16.98, 40.042],
    [16.772, 40.094], [16.571, 40.165], [16.378, 40.257], [16.184, 40.348], [15.983, 40.42],
    [15.775, 40.471], [15.564, 40.503], [15.35, 40.513], [15.136, 40.503], [14.925, 40.471],
    [14.717, 40.42], [14.516, 40.348], [14.322, 40.257], [14.129, 40.165], [13.928, 40.094],
    [13.72, 40.042], [13.509, 40.011], [13.295, 40.0], [10.009, 40.0], [5.013, 40.0],
    [5.013, 45.0], [5.029, 45.314], [5.078, 45.624], [5.16, 45.927], [5.272, 46.22],
    [5.415, 46.5], [5.586, 46.763], [5.783, 47.007], [6.005, 47.229], [6.249, 47.427],
    [6.513, 47.598], [6.793, 47.741], [7.086, 47.853], [7.389, 47.934], [7.699, 47.984],
    [8.013, 48.0], [10.013, 48.0], [10.013, 45.0], [13.013, 45.0], [13.013, 48.0],
    [16.013, 48.0], [17.509, 46.673], [19.005, 48.0], [22.642, 48.0], [22.775, 47.994],
    [22.907, 47.976], [23.036, 47.946], [23.163, 47.904], [23.285, 47.85], [23.402, 47.786],
    [23.529, 47.717], [23.663, 47.66], [23.802, 47.618], [23.945, 47.589], [24.09, 47.575],
    [24.235, 47.575], [24.38, 47.589], [24.522, 47.618], [24.661, 47.66], [24.795, 47.717],
    [24.923, 47.786], [25.039, 47.85], [25.162, 47.904], [25.288, 47.946], [25.418, 47.976],
    [25.55, 47.994], [25.683, 48.0], [29.145, 48.0], [30.758, 49.182], [32.372, 48.0],
    [34.759, 48.0], [34.932, 48.008], [35.104, 48.034], [35.272, 48.075], [35.435, 48.133],
    [35.592, 48.207], [35.741, 48.295], [35.881, 48.398], [36.02, 48.5], [36.17, 48.588],
    [36.327, 48.662], [36.49, 48.72], [36.658, 48.761], [36.829, 48.786], [37.002, 48.795],
    [37.175, 48.786], [37.347, 48.761], [37.515, 48.72], [37.678, 48.662], [37.835, 48.588],
    [37.984, 48.5], [38.124, 48.398], [38.264, 48.295], [38.413, 48.207], [38.57, 48.133],
    [38.733, 48.075], [38.901, 48.034], [39.073, 48.008], [39.246, 48.0], [43.222, 48.0],
    [43.222, 53.0], [43.205, 53.314], [43.156, 53.624], [43.075, 53.927], [42.962, 54.22],
    [42.82, 54.5], [42.649, 54.763], [42.451, 55.007], [42.229, 55.229], [41.985, 55.427],
    [41.722, 55.598], [41.442, 55.741], [41.149, 55.853], [40.846, 55.934], [40.535, 55.984],
    [40.222, 56.0], [38.222, 56.0], [38.222, 53.0], [35.222, 53.0], [35.222, 56.0],
    [32.222, 56.0], [30.611, 57.185], [29.0, 56.0], [25.694, 56.0], [24.208, 57.339],
    [22.723, 56.0], [20.483, 56.0], [20.483, 59.0], [17.483, 59.0], [17.483, 56.0],
    [14.483, 56.0], [12.752, 54.999], [11.021, 56.0], [7.128, 56.0], [-0.638, 56.0],
  ]
markers:
  - {position: [3.0, 0.0], heading_deg: 354.3, direction: right, kind: apriltag, inverted: true, boldness: 0.905, black: [0.11, 0.12, 0.13]}
  - {position: [6.0, -3.0], heading_deg: 354.1, direction: left, boldness: 0.35, black: [0.25, 0.28, 0.34]}
  - {position: [33.646, 0.0], heading_deg: 358.9, direction: forward, boldness: 0.527}
  - {position: [36.744, 0.0], heading_deg: 355.8, direction: forward, inverted: true, boldness: 0.252, border: true, black: [0.25, 0.29, 0.36]}
  - {position: [41.358, 0.0], heading_deg: 357.7, direction: left, kind: apriltag, boldness: 0.131, black: [0.2, 0.22, 0.27]}
  - {position: [36.358, 8.0], heading_deg: 180.0, direction: forward, boldness: 0.421, black: [0.17, 0.19, 0.23]}
  - {position: [24.778, 8.0], heading_deg: 172.1, direction: forward, inverted: true, boldness: 0.44, border: true, black: [0.19, 0.21, 0.25]}
  - {position: [7.29, 8.0], heading_deg: 177.2, direction: left, kind: apriltag, boldness: 0.725, black: [0.24, 0.27, 0.34]}
  - {position: [4.29, 5.0], heading_deg: 176.0, direction: right, boldness: 0.106, black: [0.18, 0.2, 0.25]}
  - {position: [1.29, 8.0], heading_deg: 186.6, direction: right, boldness: 0.562, black: [0.14, 0.15, 0.17]}
  - {position: [6.29, 16.0], heading_deg: 359.2, direction: left, boldness: 0.512, black: [0.17, 0.19, 0.22]}
  - {position: [9.29, 19.0], heading_deg: 7.1, direction: right, boldness: 0.699, black: [0.19, 0.21, 0.25]}
  - {position: [12.29, 16.0], heading_deg: 353.9, direction: right, boldness: 0.84, border: true, black: [0.13, 0.14, 0.16]}
  - {position: [15.29, 13.0], heading_deg: 4.5, direction: left, kind: apriltag, inverted: true, boldness: 0.073, black: [0.17, 0.19, 0.22]}
  - {position: [24.724, 16.0], heading_deg: 6.1, direction: forward, kind: apriltag, boldness: 0.66, border: true, black: [0.26, 0.3, 0.37]}
  - {position: [28.866, 16.0], heading_deg: 7.8, direction: right, kind: apriltag, boldness: 0.398, black: [0.27, 0.31, 0.39]}
  - {position: [31.866, 13.0], heading_deg: 355.1, direction: left, kind: apriltag, boldness: 0.516, black: [0.25, 0.28, 0.35]}
  - {position: [34.866, 16.0], heading_deg: 352.3, direction: forward, inverted: true, boldness: 0.554, black: [0.14, 0.16, 0.18]}
  - {position: [39.679, 16.0], heading_deg: 4.6, direction: left, boldness: 0.064, black: [0.15, 0.16, 0.19]}
  - {position: [21.076, 24.0], heading_deg: 176.3, direction: forward, kind: apriltag, inverted: true, boldness: 0.04, black: [0.27, 0.31, 0.39]}
  - {position: [17.044, 24.0], heading_deg: 174.4, direction: forward, boldness: 0.819, border: true, black: [0.11, 0.11, 0.12]}
  - {position: [13.846, 24.0], heading_deg: 183.0, direction: left, boldness: 0.089, border: true, black: [0.26, 0.3, 0.37]}
  - {position: [10.846, 21.0], heading_deg: 173.3, direction: right, kind: apriltag, boldness: 0.634, black: [0.17, 0.18, 0.22]}
  - {position: [7.846, 24.0], heading_deg: 180.8, direction: right, kind: apriltag, boldness: 0.454, black: [0.25, 0.29, 0.35]}
  - {position: [19.212, 32.0], heading_deg: 353.8, direction: right, kind: apriltag, inverted: true, boldness: 0.527, border: true, black: [0.27, 0.3, 0.38]}
  - {position: [22.212, 29.0], heading_deg: 4.2, direction: left, kind: apriltag, inverted: true, boldness: 0.312, black: [0.11, 0.12, 0.13]}
  - {position: [25.212, 32.0], heading_deg: 356.0, direction: forward, inverted: true, boldness: 0.347, border: true, black: [0.14, 0.15, 0.17]}
  - {position: [36.236, 32.0], heading_deg: 7.0, direction: forward, boldness: 0.189}
  - {position: [39.33, 32.0], heading_deg: 358.3, direction: left, boldness: 0.495, black: [0.1, 0.11, 0.11]}
  - {position: [34.33, 40.0], heading_deg: 183.3, direction: left, boldness: 0.343, black: [0.18, 0.2, 0.24]}
  - {position: [31.33, 37.0], heading_deg: 173.1, direction: right, inverted: true, boldness: 0.054, border: true, black: [0.21, 0.23, 0.28]}
  - {position: [28.33, 40.0], heading_deg: 185.9, direction: forward, kind: apriltag, inverted: true, boldness: 0.084, black: [0.23, 0.26, 0.32]}
  - {position: [10.009, 40.0], heading_deg: 174.5, direction: forward, kind: apriltag, inverted: true, boldness: 0.293, black: [0.21, 0.24, 0.29]}
  - {position: [5.013, 40.0], heading_deg: 175.9, direction: right, kind: apriltag, boldness: 0.973, black: [0.17, 0.19, 0.22]}
  - {position: [10.013, 48.0], heading_deg: 359.6, direction: right, inverted: true, boldness: 0.001, black: [0.27, 0.31, 0.39]}
  - {position: [13.013, 45.0], heading_deg: 353.4, direction: left, kind: apriltag, boldness: 0.005, border: true, black: [0.18, 0.2, 0.24]}
  - {position: [43.222, 48.0], heading_deg: 1.4, direction: left, kind: apriltag, inverted: true, boldness: 0.304, border: true, black: [0.16, 0.18, 0.21]}
  - {position: [38.222, 56.0], heading_deg: 178.2, direction: left, boldness: 0.716, black: [0.19, 0.21, 0.25]}
  - {position: [35.222, 53.0], heading_deg: 172.7, direction: right, inverted: true, boldness: 0.724, black: [0.15, 0.16, 0.18]}
  - {position: [20.483, 56.0], heading_deg: 174.2, direction: right, boldness: 0.734, black: [0.25, 0.28, 0.35]}
  - {position: [17.483, 59.0], heading_deg: 181.3, direction: left, boldness: 0.805, black: [0.18, 0.21, 0.25]}
mats:
  - {position: [20.532, 40.058], size: [0.173, 1.4], heading_deg: 184.6, height: 0.017, colour: [0.21, 0.21, 0.21]}
  - {position: [22.166, 29.0], size: [0.658, 1.4], heading_deg: 325.9, height: 0.016, colour: [0.33, 0.34, 0.37]}
  - {position: [7.846, 24.827], size: [0.152, 1.4], heading_deg: 73.0, height: 0.008, colour: [0.48, 0.48, 0.48]}
  - {position: [5.013, 43.834], size: [0.783, 1.4], heading_deg: 106.5, height: 0.012, colour: [0.62, 0.27, 0.22]}
  - {position: [35.498, 16.0], size: [0.637, 1.4], heading_deg: 12.6, height: 0.014, colour: [0.62, 0.27, 0.22]}
  - {position: [34.105, 37.0], size: [0.278, 1.4], heading_deg: 155.8, height: 0.016, colour: [0.62, 0.27, 0.22]}
  - {position: [12.29, 13.507], size: [0.585, 1.4], heading_deg: 281.8, height: 0.015, colour: [0.27, 0.27, 0.27]}
  - {position: [9.29, 16.209], size: [0.239, 1.4], heading_deg: 297.1, height: 0.02, colour: [0.19, 0.2, 0.2]}
  - {position: [20.483, 56.356], size: [0.674, 1.4], heading_deg: 87.2, height: 0.019, colour: [0.62, 0.27, 0.22]}
  - {position: [23.522, 23.996], size: [0.762, 1.4], heading_deg: 157.4, height: 0.007, colour: [0.62, 0.27, 0.22]}
  - {position: [28.813, 31.996], size: [0.767, 1.4], heading_deg: 358.8, colour: [0.62, 0.27, 0.22]}
  - {position: [32.411, 48.0], size: [0.44, 1.4], heading_deg: 27.3, height: 0.004, colour: [0.25, 0.23, 0.25]}
  - {position: [2.51, 0.0], size: [0.311, 1.4], heading_deg: 356.6, colour: [0.62, 0.27, 0.22]}
  - {position: [25.269, 16.0], size: [0.101, 1.4], heading_deg: 23.4, height: 0.016, colour: [0.62, 0.27, 0.22]}
  - {position: [39.99, 48.0], size: [0.599, 1.4], heading_deg: 29.3, height: 0.018, colour: [0.62, 0.27, 0.22]}
  - {position: [9.29, 16.639], size: [0.799, 1.4], heading_deg: 262.6, height: 0.013, colour: [0.62, 0.27, 0.22]}
  - {position: [29.311, 13.0], size: [0.134, 1.4], heading_deg: 344.5, colour: [0.62, 0.27, 0.22]}
  - {position: [38.199, 48.343], size: [0.275, 1.4], heading_deg: 353.6, height: 0.008, colour: [0.62, 0.27, 0.22]}
  - {position: [7.846, 28.187], size: [0.769, 1.4], heading_deg: 81.3, height: 0.018, colour: [0.62, 0.27, 0.22]}
  - {position: [29.603, 48.336], size: [0.135, 1.4], heading_deg: 51.3, height: 0.016, colour: [0.4, 0.34, 0.37]}
  - {position: [22.929, 24.0], size: [0.189, 1.4], heading_deg: 209.3, height: 0.012, colour: [0.16, 0.17, 0.17]}
  - {position: [25.144, 16.0], size: [0.783, 1.4], heading_deg: 16.4, height: 0.008, colour: [0.62, 0.27, 0.22]}
  - {position: [31.331, 39.79], size: [0.376, 1.4], heading_deg: 93.9, height: 0.007, colour: [0.62, 0.27, 0.22]}
  - {position: [27.945, 7.943], size: [0.448, 1.4], heading_deg: 194.3, height: 0.008, colour: [0.62, 0.27, 0.22]}
  - {position: [31.182, 56.765], size: [0.339, 1.4], heading_deg: 115.5, height: 0.005, colour: [0.23, 0.24, 0.24]}
  - {position: [2.538, 8.0], size: [0.721, 1.4], heading_deg: 184.8, height: 0.016, colour: [0.62, 0.27, 0.22]}
  - {position: [37.833, 23.766], size: [0.364, 1.4], heading_deg: 160.7, height: 0.009, colour: [0.62, 0.27, 0.22]}
  - {position: [20.252, -0.121], size: [0.188, 1.4], heading_deg: 14.6, height: 0.012, colour: [0.62, 0.27, 0.22]}
  - {position: [36.628, 39.985], size: [0.412, 1.4], heading_deg: 170.2, height: 0.019, colour: [0.26, 0.26, 0.25]}
  - {position: [43.222, 48.793], size: [0.431, 1.4], heading_deg: 117.2, height: 0.013, colour: [0.47, 0.47, 0.47]}
  - {position: [1.075, 0.0], size: [0.678, 1.4], heading_deg: 29.3, height: 0.018, colour: [0.62, 0.27, 0.22]}
  - {position: [11.464, 55.744], size: [0.208, 1.4], heading_deg: 123.1, height: 0.012, colour: [0.62, 0.27, 0.22]}
  - {position: [20.849, 40.191], size: [0.486, 1.4], heading_deg: 207.9, height: 0.005, colour: [0.46, 0.45, 0.49]}
  - {position: [17.802, 46.933], size: [0.552, 1.4], heading_deg: 70.4, height: 0.009, colour: [0.62, 0.27, 0.22]}
  - {position: [41.071, 6.274], size: [0.589, 1.4], heading_deg: 126.4, colour: [0.62, 0.27, 0.22]}
  - {position: [23.628, 0.0], size: [0.107, 1.4], heading_deg: 6.9, height: 0.009, colour: [0.24, 0.24, 0.25]}
  - {position: [18.796, 24.0], size: [0.273, 1.4], heading_deg: 161.8, height: 0.019, colour: [0.32, 0.32, 0.36]}
  - {position: [11.556, 40.0], size: [0.449, 1.4], heading_deg: 147.1, height: 0.015, colour: [0.62, 0.27, 0.22]}
  - {position: [34.822, 24.0], size: [0.748, 1.4], heading_deg: 191.5, height: 0.008, colour: [0.62, 0.27, 0.22]}
  - {position: [9.277, -0.191], size: [0.578, 1.4], heading_deg: 320.0, height: 0.007, colour: [0.62, 0.27, 0.22]}
  - {position: [23.547, 47.709], size: [0.674, 1.4], heading_deg: 324.0, height: 0.008, colour: [0.57, 0.59, 0.59]}
  - {position: [6.973, 5.0], size: [0.256, 1.4], heading_deg: 158.5, height: 0.011, colour: [0.33, 0.37, 0.32]}
  - {position: [27.632, 40.0], size: [0.199, 1.4], heading_deg: 212.6, height: 0.005, colour: [0.25, 0.24, 0.23]}
  - {position: [19.456, 0.0], size: [0.719, 1.4], heading_deg: 27.4, height: 0.016, colour: [0.62, 0.27, 0.22]}
  - {position: [0.901, 56.0], size: [0.122, 1.4], heading_deg: 196.9, height: 0.015, colour: [0.56, 0.57, 0.56]}
  - {position: [33.841, 16.0], size: [0.218, 1.4], heading_deg: 348.4, height: 0.004, colour: [0.62, 0.27, 0.22]}
  - {position: [7.435, 19.0], size: [0.187, 1.4], heading_deg: 31.3, height: 0.019, colour: [0.62, 0.27, 0.22]}
  - {position: [9.825, 8.154], size: [0.675, 1.4], heading_deg: 239.0, height: 0.011, colour: [0.62, 0.27, 0.22]}
  - {position: [14.986, -0.133], size: [0.744, 1.4], heading_deg: 323.8, height: 0.007, colour: [0.62, 0.27, 0.22]}
  - {position: [30.799, 13.0], size: [0.128, 1.4], heading_deg: 18.3, height: 0.005, colour: [0.52, 0.49, 0.48]}
  - {position: [20.456, -0.201], size: [0.291, 1.4], heading_deg: 326.4, height: 0.019, colour: [0.52, 0.55, 0.49]}
  - {position: [39.331, 36.095], size: [0.322, 1.4], heading_deg: 104.9, height: 0.008, colour: [0.62, 0.27, 0.22]}
  - {position: [2.586, 0.0], size: [0.264, 1.4], heading_deg: 327.3, height: 0.012, colour: [0.57, 0.52, 0.55]}
  - {position: [17.483, 56.015], size: [0.75, 1.4], heading_deg: 269.6, height: 0.007, colour: [0.33, 0.34, 0.33]}
  - {position: [25.763, 48.0], size: [0.324, 1.4], heading_deg: 348.2, height: 0.01, colour: [0.42, 0.37, 0.42]}
  - {position: [17.787, 46.919], size: [0.627, 1.4], heading_deg: 20.8, height: 0.008, colour: [0.62, 0.27, 0.22]}
  - {position: [21.327, -0.424], size: [0.328, 1.4], heading_deg: 358.2, height: 0.02, colour: [0.62, 0.27, 0.22]}
  - {position: [37.511, 53.0], size: [0.597, 1.4], heading_deg: 179.9, height: 0.011, colour: [0.19, 0.19, 0.19]}
  - {position: [4.29, 7.679], size: [0.572, 1.4], heading_deg: 98.3, height: 0.016, colour: [0.62, 0.27, 0.22]}
  - {position: [43.222, 48.079], size: [0.361, 1.4], heading_deg: 94.6, height: 0.016, colour: [0.28, 0.27, 0.25]}
  - {position: [12.588, 8.174], size: [0.207, 1.4], heading_deg: 125.6, height: 0.018, colour: [0.62, 0.27, 0.22]}
  - {position: [27.471, 32.0], size: [0.795, 1.4], heading_deg: 352.9, height: 0.012, colour: [0.62, 0.27, 0.22]}
  - {position: [4.29, 6.495], size: [0.673, 1.4], heading_deg: 88.3, height: 0.017, colour: [0.17, 0.17, 0.2]}
  - {position: [28.297, 56.0], size: [0.183, 1.4], heading_deg: 165.8, height: 0.007, colour: [0.62, 0.27, 0.22]}
patches:
  - {position: [22.683, 56.0], size: [6.324, 0.05], heading_deg: 319.5, colour: [0.95, 0.95, 0.95]}
  - {position: [3.187, -0.665], size: [4.02, 0.05], heading_deg: 269.2, colour: [0.95, 0.95, 0.95]}
  - {position: [1.738, 13.322], size: [4.859, 0.05], heading_deg: 82.8, colour: [0.95, 0.95, 0.95]}
  - {position: [39.223, 37.782], size: [3.507, 0.05], heading_deg: 116.4, colour: [0.95, 0.95, 0.95]}
  - {position: [40.035, 17.174], size: [6.477, 0.05], heading_deg: 87.7, colour: [0.95, 0.95, 0.95]}
  - {position: [38.599, 22.797], size: [6.727, 0.05], heading_deg: 134.4, colour: [0.95, 0.95, 0.95]}
  - {position: [37.419, 53.0], size: [3.986, 0.05], heading_deg: 245.5, colour: [0.95, 0.95, 0.95]}
  - {position: [5.49, 43.286], size: [3.568, 0.05], heading_deg: 89.6, colour: [0.95, 0.95, 0.95]}
  - {position: [31.917, 0.284], size: [5.758, 0.05], heading_deg: 358.1, colour: [0.95, 0.95, 0.95]}
  - {position: [34.467, 37.655], size: [5.522, 0.05], heading_deg: 270.7, colour: [0.95, 0.95, 0.95]}
  - {position: [34.218, 7.835], size: [4.919, 0.05], heading_deg: 178.1, colour: [0.95, 0.95, 0.95]}
  - {position: [9.792, 45.693], size: [7.564, 0.05], heading_deg: 271.9, colour: [0.95, 0.95, 0.95]}
  - {position: [15.29, 13.743], size: [6.202, 0.05], heading_deg: 250.4, colour: [0.95, 0.95, 0.95]}
  - {position: [42.876, 52.116], size: [5.827, 0.05], heading_deg: 88.3, colour: [0.95, 0.95, 0.95]}
  - {position: [12.059, -0.47], size: [6.624, 0.05], heading_deg: 32.3, colour: [0.95, 0.95, 0.95]}
  - {position: [34.701, 56.0], size: [4.621, 0.05], heading_deg: 300.2, colour: [0.95, 0.95, 0.95]}
  - {position: [38.557, 16.32], size: [5.1, 0.05], heading_deg: 0.7, colour: [0.95, 0.95, 0.95]}
  - {position: [29.292, 31.931], size: [3.018, 0.05], heading_deg: 18.3, colour: [0.95, 0.95, 0.95]}
  - {position: [5.69, 56.0], size: [3.898, 0.05], heading_deg: 262.5, colour: [0.95, 0.95, 0.95]}
  - {position: [13.719, 23.683], size: [7.011, 0.05], heading_deg: 269.2, colour: [0.95, 0.95, 0.95]}
  - {position: [7.846, 25.403], size: [6.602, 0.05], heading_deg: 146.5, colour: [0.95, 0.95, 0.95]}
  - {position: [27.602, -0.144], size: [3.332, 0.05], heading_deg: 358.5, colour: [0.95, 0.95, 0.95]}
  - {position: [39.508, 34.895], size: [7.783, 0.05], heading_deg: 92.8, colour: [0.95, 0.95, 0.95]}
  - {position: [27.596, 56.374], size: [7.165, 0.05], heading_deg: 181.3, colour: [0.95, 0.95, 0.95]}
  - {position: [39.167, 33.348], size: [7.078, 0.05], heading_deg: 92.3, colour: [0.95, 0.95, 0.95]}
  - {position: [35.191, 8.0], size: [3.184, 0.05], heading_deg: 237.4, colour: [0.95, 0.95, 0.95]}
  - {position: [19.259, 7.856], size: [4.884, 0.05], heading_deg: 211.2, colour: [0.95, 0.95, 0.95]}
  - {position: [21.529, 48.0], size: [7.365, 0.05], heading_deg: 64.8, colour: [0.95, 0.95, 0.95]}
  - {position: [20.758, 29.0], size: [4.857, 0.05], heading_deg: 132.8, colour: [0.95, 0.95, 0.95]}
  - {position: [32.63, 16.0], size: [3.884, 0.05], heading_deg: 79.6, colour: [0.95, 0.95, 0.95]}
  - {position: [8.132, 47.781], size: [7.83, 0.05], heading_deg: 0.1, colour: [0.95, 0.95, 0.95]}
  - {position: [40.052, 55.607], size: [4.455, 0.05], heading_deg: 181.4, colour: [0.95, 0.95, 0.95]}
  - {position: [37.978, 39.128], size: [4.136, 0.05], heading_deg: 143.2, colour: [0.95, 0.95, 0.95]}
  - {position: [31.453, 38.576], size: [5.615, 0.05], heading_deg: 90.4, colour: [0.95, 0.95, 0.95]}
  - {position: [15.058, 32.718], size: [6.12, 0.05], heading_deg: 345.8, colour: [0.95, 0.95, 0.95]}
  - {position: [13.846, 22.975], size: [3.318, 0.05], heading_deg: 351.2, colour: [0.95, 0.95, 0.95]}
  - {position: [34.72, 7.739], size: [6.225, 0.05], heading_deg: 178.6, colour: [0.95, 0.95, 0.95]}
  - {position: [22.212, 30.553], size: [5.464, 0.05], heading_deg: 183.2, colour: [0.95, 0.95, 0.95]}
  - {position: [26.503, 8.118], size: [4.188, 0.05], heading_deg: 180.2, colour: [0.95, 0.95, 0.95]}
  - {position: [18.718, 0.0], size: [3.998, 0.05], heading_deg: 25.6, colour: [0.95, 0.95, 0.95]}
  - {position: [38.906, 32.355], size: [4.501, 0.05], heading_deg: 88.1, colour: [0.95, 0.95, 0.95]}
  - {position: [14.682, -0.029], size: [5.326, 0.05], heading_deg: 121.7, colour: [0.95, 0.95, 0.95]}
  - {position: [7.32, 48.092], size: [6.22, 0.05], heading_deg: 17.8, colour: [0.95, 0.95, 0.95]}
  - {position: [41.358, 4.34], size: [6.942, 0.05], heading_deg: 168.5, colour: [0.95, 0.95, 0.95]}
  - {position: [10.488, 31.977], size: [5.537, 0.05], heading_deg: 24.5, colour: [0.95, 0.95, 0.95]}
  - {position: [24.539, 8.437], size: [7.575, 0.05], heading_deg: 178.3, colour: [0.95, 0.95, 0.95]}
  - {position: [15.579, 7.991], size: [6.464, 0.05], heading_deg: 290.7, colour: [0.95, 0.95, 0.95]}
  - {position: [27.656, 39.711], size: [3.133, 0.05], heading_deg: 180.2, colour: [0.95, 0.95, 0.95]}
  - {position: [17.155, 56.469], size: [6.113, 0.05], heading_deg: 268.9, colour: [0.95, 0.95, 0.95]}
  - {position: [26.653, -0.364], size: [7.645, 0.05], heading_deg: 330.5, colour: [0.95, 0.95, 0.95]}
  - {position: [25.648, 15.62], size: [6.218, 0.05], heading_deg: 357.3, colour: [0.95, 0.95, 0.95]}
  - {position: [12.239, -0.039], size: [7.088, 0.05], heading_deg: 99.9, colour: [0.95, 0.95, 0.95]}
  - {position: [32.181, 48.14], size: [4.233, 0.05], heading_deg: 32.9, colour: [0.95, 0.95, 0.95]}
  - {position: [11.252, 9.176], size: [7.125, 0.05], heading_deg: 257.3, colour: [0.95, 0.95, 0.95]}
  - {position: [35.825, 40.0], size: [4.472, 0.05], heading_deg: 296.3, colour: [0.95, 0.95, 0.95]}
  - {position: [22.139, 16.108], size: [6.579, 0.05], heading_deg: 358.6, colour: [0.95, 0.95, 0.95]}
  - {position: [31.458, 13.52], size: [4.438, 0.05], heading_deg: 90.6, colour: [0.95, 0.95, 0.95]}
  - {position: [8.998, 48.112], size: [5.345, 0.05], heading_deg: 0.1, colour: [0.95, 0.95, 0.95]}
  - {position: [14.527, -0.005], size: [5.18, 0.05], heading_deg: 44.2, colour: [0.95, 0.95, 0.95]}
  - {position: [10.597, 32.393], size: [5.454, 0.05], heading_deg: 5.7, colour: [0.95, 0.95, 0.95]}
  - {position: [10.846, 22.997], size: [5.89, 0.05], heading_deg: 182.7, colour: [0.95, 0.95, 0.95]}
  - {position: [29.151, 7.828], size: [7.694, 0.05], heading_deg: 154.6, colour: [0.95, 0.95, 0.95]}
  - {position: [13.013, 46.88], size: [4.778, 0.05], heading_deg: 203.0, colour: [0.95, 0.95, 0.95]}
  - {position: [39.222, 19.686], size: [6.229, 0.05], heading_deg: 91.4, colour: [0.95, 0.95, 0.95]}
  - {position: [31.866, 15.171], size: [7.42, 0.05], heading_deg: 158.3, colour: [0.95, 0.95, 0.95]}
  - {position: [4.29, 7.418], size: [3.169, 0.05], heading_deg: 199.0, colour: [0.95, 0.95, 0.95]}
  - {position: [28.858, 31.993], size: [5.316, 0.05], heading_deg: 55.3, colour: [0.95, 0.95, 0.95]}
  - {position: [17.945, 39.668], size: [7.426, 0.05], heading_deg: 177.9, colour: [0.95, 0.95, 0.95]}
  - {position: [3.037, 8.0], size: [6.617, 0.05], heading_deg: 291.1, colour: [0.95, 0.95, 0.95]}
  - {position: [10.471, 55.659], size: [7.779, 0.05], heading_deg: 179.1, colour: [0.95, 0.95, 0.95]}
  - {position: [2.05, 14.731], size: [3.755, 0.05], heading_deg: 52.0, colour: [0.95, 0.95, 0.95]}
  - {position: [33.195, 7.607], size: [6.19, 0.05], heading_deg: 179.6, colour: [0.95, 0.95, 0.95]}
  - {position: [38.804, -0.454], size: [7.272, 0.05], heading_deg: 359.8, colour: [0.95, 0.95, 0.95]}
  - {position: [28.814, 24.3], size: [3.709, 0.05], heading_deg: 180.8, colour: [0.95, 0.95, 0.95]}
  - {position: [37.847, 32.0], size: [5.937, 0.05], heading_deg: 126.2, colour: [0.95, 0.95, 0.95]}
  - {position: [32.239, 37.0], size: [5.919, 0.05], heading_deg: 295.5, colour: [0.95, 0.95, 0.95]}
  - {position: [4.647, 5.329], size: [6.141, 0.05], heading_deg: 89.7, colour: [0.95, 0.95, 0.95]}
  - {position: [35.019, 0.0], size: [7.247, 0.05], heading_deg: 28.2, colour: [0.95, 0.95, 0.95]}
  - {position: [12.524, 21.0], size: [3.915, 0.05], heading_deg: 347.4, colour: [0.95, 0.95, 0.95]}
  - {position: [31.331, 39.157], size: [5.717, 0.05], heading_deg: 96.9, colour: [0.95, 0.95, 0.95]}
  - {position: [28.267, 7.828], size: [6.586, 0.05], heading_deg: 252.3, colour: [0.95, 0.95, 0.95]}
  - {position: [7.846, 28.703], size: [6.422, 0.05], heading_deg: 127.8, colour: [0.95, 0.95, 0.95]}
  - {position: [39.674, 16.0], size: [4.909, 0.05], heading_deg: 92.8, colour: [0.95, 0.95, 0.95]}
  - {position: [20.027, -0.058], size: [4.326, 0.05], heading_deg: 50.9, colour: [0.95, 0.95, 0.95]}
  - {position: [5.718, 4.524], size: [7.007, 0.05], heading_deg: 180.2, colour: [0.95, 0.95, 0.95]}
obstacles:
  - {shape: cylinder, position: [17.88, 39.01], radius: 0.148, height: 1.772, colour: [0.37, 0.08, 0.42], name: person}
  - {shape: cylinder, position: [29.06, -0.96], radius: 0.13, height: 1.561, colour: [0.56, 0.61, 0.57], name: person}
  - {shape: cylinder, position: [29.06, -0.96], radius: 0.5, height: 0.02, colour: [0.06, 0.58, 0.03], name: umbrella, elevation: 1.561}
  - {shape: cylinder, position: [28.57, 31.07], radius: 0.107, height: 1.584, colour: [0.33, 0.62, 0.24], name: person}
  - {shape: cylinder, position: [8.81, 7.22], radius: 0.161, height: 1.714, colour: [0.03, 0.0, 0.18], name: person}
  - {shape: cylinder, position: [8.81, 7.22], radius: 0.5, height: 0.02, colour: [0.67, 0.3, 0.52], name: umbrella, elevation: 1.714}
  - {shape: cylinder, position: [11.12, 20.03], radius: 0.125, height: 1.78, colour: [0.76, 0.76, 0.3], name: person}
  - {shape: cylinder, position: [10.98, 15.19], radius: 0.2, height: 1.67, colour: [0.35, 0.35, 0.42], name: person}
  - {shape: cylinder, position: [-0.41, 55.07], radius: 0.148, height: 1.538, colour: [0.27, 0.25, 0.29], name: person}
  - {shape: cylinder, position: [23.46, 15.08], radius: 0.191, height: 1.722, colour: [0.25, 0.33, 0.21], name: person}
  - {shape: cylinder, position: [20.22, 15.06], radius: 0.134, height: 1.849, colour: [0.18, 0.21, 0.1], name: person}
  - {shape: cylinder, position: [29.94, -1.0], radius: 0.155, height: 1.66, colour: [0.2, 0.46, 0.31], name: person}
  - {shape: cylinder, position: [13.18, 12.1], radius: 0.118, height: 1.845, colour: [0.61, 0.6, 0.6], name: person}
  - {shape: cylinder, position: [33.63, 47.08], radius: 0.17, height: 1.668, colour: [0.66, 0.71, 0.68], name: person}
  - {shape: cylinder, position: [33.63, 47.08], radius: 0.5, height: 0.02, colour: [0.0, 0.31, 0.69], name: umbrella, elevation: 1.668}
  - {shape: cylinder, position: [33.99, 7.09], radius: 0.156, height: 1.617, colour: [0.3, 0.9, 0.89], name: person}
  - {shape: cylinder, position: [33.99, 7.09], radius: 0.5, height: 0.02, colour: [0.13, 0.12, 0.13], name: umbrella, elevation: 1.617}
  - {shape: cylinder, position: [36.91, 52.11], radius: 0.139, height: 1.747, colour: [0.46, 0.96, 0.38], name: person}
  - {shape: cylinder, position: [9.52, 55.07], radius: 0.178, height: 1.719, colour: [0.27, 0.59, 0.59], name: person}
  - {shape: cylinder, position: [12.11, 44.19], radius: 0.132, height: 1.54, colour: [0.77, 0.62, 0.62], name: person}
  - {shape: cylinder, position: [29.04, 6.27], radius: 0.162, height: 1.531, colour: [0.2, 0.8, 0.34], name: person}
  - {shape: cylinder, position: [29.04, 6.27], radius: 0.5, height: 0.02, colour: [0.45, 0.03, 0.14], name: umbrella, elevation: 1.531}
  - {shape: cylinder, position: [24.9, -0.99], radius: 0.123, height: 1.629, colour: [0.4, 0.35, 0.25], name: person}
  - {shape: cylinder, position: [37.28, 7.12], radius: 0.119, height: 1.751, colour: [0.72, 0.72, 0.72], name: person}
  - {shape: cylinder, position: [16.41, 23.15], radius: 0.111, height: 1.805, colour: [0.59, 0.45, 0.07], name: person}
  - {shape: cylinder, position: [38.14, 37.85], radius: 0.104, height: 1.823, colour: [0.11, 0.11, 0.1], name: person}
  - {shape: cylinder, position: [38.14, 37.85], radius: 0.5, height: 0.02, colour: [0.2, 0.2, 0.19], name: umbrella, elevation: 1.823}
  - {shape: cylinder, position: [27.15, 55.15], radius: 0.174, height: 1.61, colour: [0.43, 0.36, 0.51], name: person}
  - {shape: cylinder, position: [31.15, 12.05], radius: 0.148, height: 1.621, colour: [0.4, 0.39, 0.4], name: person}
  - {shape: cylinder, position: [31.15, 12.05], radius: 0.5, height: 0.02, colour: [0.9, 0.97, 0.44], name: umbrella, elevation: 1.621}
  - {shape: cylinder, position: [38.2, 31.23], radius: 0.152, height: 1.763, colour: [0.79, 0.51, 0.78], name: person}
  - {shape: cylinder, position: [35.53, 23.12], radius: 0.12, height: 1.556, colour: [0.62, 0.7, 0.86], name: person}
  - {shape: cylinder, position: [5.11, 15.13], radius: 0.17, height: 1.753, colour: [0.42, 0.47, 0.44], name: person}
  - {shape: cylinder, position: [31.93, 7.05], radius: 0.162, height: 1.612, colour: [0.72, 0.52, 0.11], name: person}
  - {shape: cylinder, position: [33.71, 31.13], radius: 0.175, height: 1.503, colour: [0.37, 0.23, 0.24], name: person}
  - {shape: cylinder, position: [33.71, 31.13], radius: 0.5, height: 0.02, colour: [0.1, 0.4, 0.49], name: umbrella, elevation: 1.503}
  - {shape: cylinder, position: [16.42, 6.62], radius: 0.177, height: 1.661, colour: [0.72, 0.3, 0.55], name: person}
  - {shape: cylinder, position: [16.42, 6.62], radius: 0.5, height: 0.02, colour: [0.41, 0.39, 0.43], name: umbrella, elevation: 1.661}
  - {shape: cylinder, position: [25.32, -1.0], radius: 0.147, height: 1.696, colour: [0.14, 0.69, 0.46], name: person}
  - {shape: cylinder, position: [25.32, -1.0], radius: 0.5, height: 0.02, colour: [0.11, 0.1, 0.23], name: umbrella, elevation: 1.696}
  - {shape: cylinder, position: [21.22, 15.13], radius: 0.142, height: 1.884, colour: [0.45, 0.2, 0.33], name: person}
  - {shape: cylinder, position: [21.22, 15.13], radius: 0.5, height: 0.02, colour: [0.32, 0.49, 0.46], name: umbrella, elevation: 1.884}
  - {shape: cylinder, position: [0.1, 55.15], radius: 0.199, height: 1.676, colour: [0.33, 0.51, 0.56], name: person}
  - {shape: cylinder, position: [0.1, 55.15], radius: 0.5, height: 0.02, colour: [0.71, 0.58, 0.18], name: umbrella, elevation: 1.676}
  - {shape: cylinder, position: [16.25, 6.47], radius: 0.191, height: 1.527, colour: [0.24, 0.07, 0.27], name: person}
  - {shape: cylinder, position: [16.43, 39.05], radius: 0.17, height: 1.51, colour: [0.0, 0.46, 0.36], name: person}
  - {shape: cylinder, position: [16.43, 39.05], radius: 0.5, height: 0.02, colour: [0.36, 0.33, 0.35], name: umbrella, elevation: 1.51}
  - {shape: cylinder, position: [28.01, 55.21], radius: 0.2, height: 1.798, colour: [0.45, 0.49, 0.57], name: person}
  - {shape: cylinder, position: [28.01, 55.21], radius: 0.5, height: 0.02, colour: [0.03, 0.5, 0.07], name: umbrella, elevation: 1.798}
  - {shape: cylinder, position: [15.89, 6.67], radius: 0.156, height: 1.83, colour: [0.8, 0.8, 0.67], name: person}
  - {shape: cylinder, position: [15.89, 6.67], radius: 0.5, height: 0.02, colour: [0.86, 0.97, 0.72], name: umbrella, elevation: 1.83}
  - {shape: cylinder, position: [29.87, 6.43], radius: 0.141, height: 1.836, colour: [0.09, 0.11, 0.03], name: person}
  - {shape: cylinder, position: [29.87, 6.43], radius: 0.5, height: 0.02, colour: [0.87, 0.91, 0.9], name: umbrella, elevation: 1.836}
  - {shape: cylinder, position: [10.67, 20.09], radius: 0.174, height: 1.633, colour: [0.6, 0.96, 0.34], name: person}
  - {shape: cylinder, position: [10.67, 20.09], radius: 0.5, height: 0.02, colour: [0.08, 0.39, 0.37], name: umbrella, elevation: 1.633}
  - {shape: cylinder, position: [2.07, -0.93], radius: 0.157, height: 1.77, colour: [0.26, 0.57, 0.51], name: person}
  - {shape: cylinder, position: [2.07, -0.93], radius: 0.5, height: 0.02, colour: [0.31, 0.66, 0.51], name: umbrella, elevation: 1.77}
  - {shape: cylinder, position: [37.3, 7.05], radius: 0.163, height: 1.712, colour: [0.77, 0.6, 0.75], name: person}
  - {shape: cylinder, position: [19.64, 58.23], radius: 0.144, height: 1.596, colour: [0.85, 0.97, 0.75], name: person}
  - {shape: cylinder, position: [30.8, 36.42], radius: 0.171, height: 1.768, colour: [0.49, 0.59, 0.32], name: person}
  - {shape: cylinder, position: [18.43, 23.11], radius: 0.197, height: 1.718, colour: [0.17, 0.18, 0.1], name: person}
  - {shape: cylinder, position: [18.43, 23.11], radius: 0.5, height: 0.02, colour: [0.18, 0.46, 0.25], name: umbrella, elevation: 1.718}
  - {shape: cylinder, position: [25.13, 39.06], radius: 0.125, height: 1.735, colour: [0.34, 0.08, 0.09], name: person}
  - {shape: cylinder, position: [3.55, 4.6], radius: 0.136, height: 1.707, colour: [0.15, 0.21, 0.22], name: person}
  - {shape: cylinder, position: [23.59, -0.99], radius: 0.136, height: 1.637, colour: [0.89, 0.67, 0.86], name: person}
  - {shape: cylinder, position: [36.74, 52.08], radius: 0.189, height: 1.701, colour: [0.2, 0.0, 0.24], name: person}
  - {shape: cylinder, position: [15.54, 6.85], radius: 0.13, height: 1.734, colour: [0.52, 0.97, 0.57], name: person}
  - {shape: cylinder, position: [8.01, 18.18], radius: 0.124, height: 1.54, colour: [0.14, 0.13, 0.13], name: person}
  - {shape: cylinder, position: [40.04, 47.23], radius: 0.134, height: 1.645, colour: [0.05, 0.03, 0.24], name: person}
  - {shape: cylinder, position: [12.12, 31.23], radius: 0.144, height: 1.784, colour: [0.92, 0.72, 0.89], name: person}
  - {shape: cylinder, position: [30.39, 39.05], radius: 0.102, height: 1.512, colour: [0.34, 0.32, 0.42], name: person}
  - {shape: cylinder, position: [8.11, 23.01], radius: 0.148, height: 1.816, colour: [0.96, 0.22, 0.51], name: person}
  - {shape: cylinder, position: [8.11, 23.01], radius: 0.5, height: 0.02, colour: [0.18, 0.17, 0.13], name: umbrella, elevation: 1.816}
  - {shape: cylinder, position: [14.29, 47.2], radius: 0.114, height: 1.674, colour: [0.82, 0.26, 0.48], name: person}
  - {shape: cylinder, position: [14.29, 47.2], radius: 0.5, height: 0.02, colour: [0.22, 0.2, 0.02], name: umbrella, elevation: 1.674}
  - {shape: cylinder, position: [29.76, 30.75], radius: 0.102, height: 1.751, colour: [0.62, 0.55, 0.25], name: person}
  - {shape: cylinder, position: [20.74, -1.1], radius: 0.197, height: 1.883, colour: [0.3, 0.3, 0.3], name: person}
  - {shape: cylinder, position: [12.59, 31.12], radius: 0.108, height: 1.883, colour: [0.97, 0.14, 0.29], name: person}
  - {shape: cylinder, position: [12.59, 31.12], radius: 0.5, height: 0.02, colour: [0.71, 0.73, 0.68], name: umbrella, elevation: 1.883}
  - {shape: cylinder, position: [5.15, 15.01], radius: 0.105, height: 1.579, colour: [0.26, 0.02, 0.34], name: person}
  - {shape: cylinder, position: [5.15, 15.01], radius: 0.5, height: 0.02, colour: [0.49, 0.51, 0.49], name: umbrella, elevation: 1.579}
  - {shape: cylinder, position: [25.54, 47.04], radius: 0.124, height: 1.754, colour: [0.01, 0.72, 0.72], name: person}
  - {shape: cylinder, position: [29.72, -0.86], radius: 0.172, height: 1.513, colour: [0.32, 0.72, 0.49], name: person}
