"""What holds for the whole API: tokens, limits, and its OpenAPI document."""
