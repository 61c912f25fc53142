"""Cox regression, which leaves the baseline hazard free."""
