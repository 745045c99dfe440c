"""What the machine offers: cores and memory, files written whole, and reports to a caller."""
