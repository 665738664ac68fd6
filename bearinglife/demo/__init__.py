"""A made-up plant, for trying the service. Only the bearings' catalogue figures are real."""
