"""A simulated robot behind a serial port and a camera stream, to prove the real driver on."""
