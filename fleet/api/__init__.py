"""The REST API of the fleet's tables, and the parts that every resource shares."""
