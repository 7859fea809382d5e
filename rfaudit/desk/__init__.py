"""The review desk: the web pages that `rfaudit serve` offers on the reviewer's own machine."""
