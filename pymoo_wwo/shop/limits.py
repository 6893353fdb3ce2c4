"""How near counts as equal, and how large a shop may be."""

#: Times, or objective values, that differ by less than this share of their size count as equal.
ROUND_OFF = 2e-11

#: The most operations x levels that a shop may have.
MAX_CELLS = 50_000_000

#: Machine numbers must stay below this, so that one stray number cannot fill the memory.
MAX_MACHINES = 1_000_000

#: The most metering intervals that a plan may cover, and the most slots of a series within it.
MAX_INTERVALS = 5_000_000

#: The most pairs of operations that links may join.
MAX_ARCS = 5_000_000

#: The most of one resource, and the most people in a crew or in a pool whose shifts have counts.
MAX_COUNT, MAX_HEADS = 1_000_000_000, 10_000
