"""The terminal transport, and the practice contest that it and the demo play."""
