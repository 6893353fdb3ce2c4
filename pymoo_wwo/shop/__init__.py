"""The shop, its schedules and the decoder. Nothing here knows of pymoo."""
