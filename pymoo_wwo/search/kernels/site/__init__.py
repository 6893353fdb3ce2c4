"""What the search for start times needs on a site: its statistics, and a fast end under a cap."""
