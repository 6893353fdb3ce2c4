"""Annealing of the vector itself, judged by the decoder. It is slow, and knows every rule."""
