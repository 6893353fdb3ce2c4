"""The kernels for a plain shop: one machine for each operation, and energy against makespan."""
