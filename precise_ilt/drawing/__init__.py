"""Pictures of tables, check reports and reconstructions, from their text. Needs Matplotlib."""
