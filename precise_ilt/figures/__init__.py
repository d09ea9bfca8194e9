"""The named figures, and pictures of files."""
