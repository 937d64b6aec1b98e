"""What follows from the currents: ports, patterns and power."""
