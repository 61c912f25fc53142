TOPIC = "hazards and exposure"
PAPER = "lillard_panis"
DEFINITIONS = ("hazard", "proportional-hazards")
