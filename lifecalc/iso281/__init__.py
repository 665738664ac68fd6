"""The formulas of ISO 281 and their tables, one subject to a file, on arrays."""
