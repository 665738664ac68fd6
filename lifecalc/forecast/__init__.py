"""The statistics: how much a machine will run, the chance of a failure, fitted lives and the stock of spares."""
