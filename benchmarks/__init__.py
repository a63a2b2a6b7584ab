"""Speed and memory beside peers: `make bench`, or `python -m benchmarks [PART...]`."""
