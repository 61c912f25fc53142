"""From the master notebooks to student notebooks, book pages and class sets."""
