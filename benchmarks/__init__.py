"""Measurements. docs/measurements.md has their figures."""
