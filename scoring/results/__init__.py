"""Points, standings and awards."""
