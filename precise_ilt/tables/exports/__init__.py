"""Tables as source code and as arrays, with each number rounded once to a binary format."""
