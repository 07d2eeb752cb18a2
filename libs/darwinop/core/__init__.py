"""What every layer uses: errors, geometry, settings records, the task registry, and files."""
