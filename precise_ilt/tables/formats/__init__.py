"""Tables as files; docs/formats.md describes each format."""

# Pickles of release 0.1.0 look for it here.
from precise_ilt.tables.formats.text import Heading as Heading
