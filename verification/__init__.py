"""Checks of precise-ilt that live outside the package, which never imports them."""
