"""Every quantity, declared once: importing a module here enters its quantities."""
