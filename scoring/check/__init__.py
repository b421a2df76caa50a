"""The cross-check: clocks, pairing, verdicts and conduct."""
