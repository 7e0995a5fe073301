"""What perf/compare and perf/sweep are made of."""
