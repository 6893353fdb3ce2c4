"""Annealing of a plant with people or tools, on a window that moves along the sequence."""
