"""The release, and those of the libraries that the proofs trust."""

__version__ = "0.1.0"


def versions() -> str:
    from importlib.metadata import version

    import flint
    import gmpy2

    flint_version = getattr(flint, "__FLINT_VERSION__", "unknown")
    return (
        f"precise-ilt {__version__}\n"
        f"python-flint {version('python-flint')} (FLINT {flint_version})\n"
        f"gmpy2 {version('gmpy2')} ({gmpy2.mp_version()}, {gmpy2.mpfr_version()})\n"
        f"mpmath {version('mpmath')}\n"
        f"SymPy {version('sympy')}"
    )
