"""A calculation in words, the same for pages, PDFs and the command."""
