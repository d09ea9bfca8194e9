"""Pictures of results, and the named figures. Needs Matplotlib."""
