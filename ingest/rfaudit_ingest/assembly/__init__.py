"""From readings to evaluations and sums."""
