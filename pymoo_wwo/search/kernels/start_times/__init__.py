"""The kernels that choose start times, in a plant where waiting can pay."""
