"""The compiled moves. Each folder's `space` module implements the controller's interface.

- `plain`: the paper's job shop. These kernels are several times as fast as the others.
- `plant`: any other shop or objective, with every operation as early as it can be.
- `start_times`: a plant whose operations may wait, such as for a lower price.
"""
