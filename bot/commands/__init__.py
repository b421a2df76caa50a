"""What each command-line command does. `bot.cli` imports these late, to start quickly."""
