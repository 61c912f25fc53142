"""Proportional-hazards regression, with or without unobserved heterogeneity."""
