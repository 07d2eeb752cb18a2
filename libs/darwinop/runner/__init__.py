"""Runs a scene in a simulator, once or over many seeds."""
