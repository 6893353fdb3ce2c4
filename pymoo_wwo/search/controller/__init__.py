"""The controller: which wave searches where, from which schedule, and how it cools."""
