"""From a file to its evaluations, as printed."""
