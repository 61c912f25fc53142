"""The mistakes that turn up in every chapter."""

RATE_FOR_PROBABILITY = (
    "That is a rate, or a rate times a duration. A probability was asked for."
)
PROBABILITY_FOR_RATE = (
    "That comes from a probability. A rate divides by the time at risk."
)
MONTHS_FOR_YEARS = "You have mixed months and years. Check the unit of each number."
AS_CENSORING = (
    "You have treated the competing risk as censoring, as if it removed nobody."
)
