"""The process and the outside world."""
