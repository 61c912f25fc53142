"""The five sources: their printed tables, their models, and what reproduces."""
