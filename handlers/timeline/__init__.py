"""What happens by itself: due times, scoring, publication and erasure."""
