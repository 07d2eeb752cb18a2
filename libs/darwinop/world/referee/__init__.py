"""The only reader of ground truth."""

LAST_WORDS = "referee.txt"
"""The file of a run folder that holds the referee's verdict, refusal or traceback."""
