"""Planning algorithms that know no task."""
