"""The DARwIn-OP in figures, its kinematics, and the `Robot` interface."""
