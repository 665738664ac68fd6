"""The whole database as one file that SQLite and PostgreSQL both read.

The file is a ZIP archive. `manifest.json` names the migrations in force and the tables; each table is a file of
JSON lines, a list of rows to the line. Tables are read and written as those migrations define them, not as today's
models do, so a later release can restore the file and then migrate it.
"""
