"""State diagrams, semi-Markov probabilities and simulated lives."""
