TOPIC = "the Cox model"
PAPER = "botswana"
DEFINITIONS = ("martingale",)
