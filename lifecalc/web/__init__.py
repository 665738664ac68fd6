"""The Django app on top of the mathematics: the calculator page, its API and the commands."""
