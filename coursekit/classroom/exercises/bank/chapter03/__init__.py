TOPIC = "multiplicative models"
PAPER = "hoem1984"
DEFINITIONS = ("multiplicative",)
