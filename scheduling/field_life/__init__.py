"""What the plant's own failures say about its bearings' life, and a planner's decision to go by it."""
