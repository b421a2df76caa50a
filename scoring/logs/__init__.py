"""A reader for each log format, and the one `Log` they all produce."""
