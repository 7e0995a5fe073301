"""What perf/compare, perf/sweep and perf/scale/report are made of."""
