TOPIC = "selection"
PAPER = "aaberge1989"
DEFINITIONS: tuple[str, ...] = ()
