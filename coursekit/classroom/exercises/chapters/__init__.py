"""For each exercise, the right answer and the usual mistakes. The masters hold the text."""
