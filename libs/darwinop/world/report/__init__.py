"""A run's result, and self-contained HTML pages about a run or a bench."""
