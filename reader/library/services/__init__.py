"""Every write to the library. Pages, the API and commands all call these."""
