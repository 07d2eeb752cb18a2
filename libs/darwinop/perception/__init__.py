"""From pixels to records, and from records to the floor."""
