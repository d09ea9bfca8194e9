"""The paper's objects for continuous time."""
