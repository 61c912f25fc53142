"""Log-linear models for tables of events and exposure."""
