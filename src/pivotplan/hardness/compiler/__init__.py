"""From a network of gadgets to a robot, and to its plan."""
