"""The real robot: its bus, its camera and its safety."""
