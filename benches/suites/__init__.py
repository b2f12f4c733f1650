"""One suite of benchmarks to a file."""
