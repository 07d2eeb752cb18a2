"""Trying gaits against ground truth, and searching for a better one."""
