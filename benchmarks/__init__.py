"""Speed and quality beside other packages. Run them all with `python -m benchmarks`."""
