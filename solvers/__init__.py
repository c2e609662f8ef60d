"""Arrays in, results out: routing, planning and scheduling, with no files and no window."""
