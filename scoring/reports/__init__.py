"""Documents made from one results snapshot."""
