"""Long measurements. Each module that `BENCHMARKS` in `__main__` names has a `main()` that prints its table."""
