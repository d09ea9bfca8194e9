"""Functions of the energy: smearing kernels, and how they are integrated."""
