"""Trains the gait's policy by reinforcement learning."""
