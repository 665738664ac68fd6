"""The coming twelve months, read from the stored assessments and the planned work. Nothing here changes either."""
