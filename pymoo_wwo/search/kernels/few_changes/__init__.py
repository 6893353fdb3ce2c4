"""The search for the plan that changes an earlier one least, within limits on both objectives."""
