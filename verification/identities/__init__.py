"""The paper's identities and our own. `tools.identity.load` collects them."""
