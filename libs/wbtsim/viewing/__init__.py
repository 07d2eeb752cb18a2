"""The window and the video in which a person watches a run."""
