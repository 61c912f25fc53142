"""From a file to spells, and from spells to tables of events and exposure."""
