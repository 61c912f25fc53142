TOPIC = "your own data"
PAPER = ""
DEFINITIONS: tuple[str, ...] = ()
