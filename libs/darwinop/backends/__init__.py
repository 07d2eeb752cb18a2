"""What implements the `Robot` interface: a simulator, or the real robot."""
