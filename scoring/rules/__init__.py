"""The rules file: its schema, its errors, its worked examples and the bundled contests."""
