"""What follows from each bearing's chance of failure: the ranking, and the spares to keep."""
