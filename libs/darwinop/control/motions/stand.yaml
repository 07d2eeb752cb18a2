format: 1
keyframes:
  - {duration: 1.2, stand: true}
