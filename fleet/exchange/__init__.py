"""Tables in and out: `registry` defines them, `importing` and `exporting` move them, `jobs` runs uploads."""
