"""Solving a shop, choosing from its front, saying what the choice buys, and saving both."""
