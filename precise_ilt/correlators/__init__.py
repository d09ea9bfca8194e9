"""Reading correlators, and their means and covariances.

A format (`text`, `objects`, `pyerrors_json`) yields rows of cells. What each column holds is what
the user says (`reading`), or else what its name says (`headers`), or else what the numbers show
(`guess`). `layouts` builds the correlator from that, and `evidence` tests it against its numbers.
"""
