"""One bearing's figures, laid out for whoever doubts them: the sums, the chart, and what a change would do."""
