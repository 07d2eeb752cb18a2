"""The only reader of ground truth."""
