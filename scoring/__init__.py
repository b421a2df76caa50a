"""Bytes and rules in; verdicts, standings and documents out. No database, network or clock."""
