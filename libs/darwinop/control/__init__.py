"""Gait, keyframe motions, state estimation and energy."""
