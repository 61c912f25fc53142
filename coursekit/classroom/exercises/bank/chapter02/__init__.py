TOPIC = "competing risks"
PAPER = ""
DEFINITIONS: tuple[str, ...] = ()
