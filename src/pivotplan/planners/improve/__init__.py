"""From a legal plan to a shorter one, or to one with parallel steps."""
