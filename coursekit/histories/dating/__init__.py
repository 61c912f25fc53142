"""From columns of dates, however they are stored, to numbers on one scale."""
