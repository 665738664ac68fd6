"""Facts: sites, equipment, bearings, duty cycles and operating hours."""
