"""The identities, by topic. Each module enters its own with `verification.identity.identity`."""
