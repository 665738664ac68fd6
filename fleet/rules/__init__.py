"""Rules that span rows. Each takes a batch and yields its faults, with no query per row."""
