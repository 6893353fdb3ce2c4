"""The algorithms. Import them from `pymoo_wwo` itself."""
