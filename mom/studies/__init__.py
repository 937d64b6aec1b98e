"""Many solves: grids, build tolerances and optimisation. Their interface is the command line."""
