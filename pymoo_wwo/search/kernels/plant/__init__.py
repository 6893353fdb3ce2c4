"""The kernels for a plant whose operations start as early as they can."""
