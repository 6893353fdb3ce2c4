"""Local search on the disjunctive graph: what `MODWWOPlus` does when a wave breaks."""
