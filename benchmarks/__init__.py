"""Speed beside peers, in one run. See docs/benchmarks.md."""
