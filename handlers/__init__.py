"""What the assistant does: a message or a due time in; stored changes and replies out."""
