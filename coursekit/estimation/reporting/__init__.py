"""Several fits side by side, as a table to publish."""
