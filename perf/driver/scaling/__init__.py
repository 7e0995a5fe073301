"""Counts in the simulator, a model of their cost, its check against real runs, and its projection."""
