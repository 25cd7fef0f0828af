"""What the benchmarks share."""

from pathlib import Path

DEFAULT_PMC = Path(__file__).resolve().parent.parent / "build" / "pmc"
