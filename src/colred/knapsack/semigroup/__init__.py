"""The Frobenius number: the largest gap in the sums of some weights."""
