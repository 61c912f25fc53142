"""The rows of the ledger, one module a source."""
