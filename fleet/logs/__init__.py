"""Operating logs: time series of speed and a load signal."""
