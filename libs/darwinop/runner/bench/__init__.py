"""Many seeds of one scene: running them, keeping them and summing them up."""
