"""Reading what users save, and writing without destroying anything."""
