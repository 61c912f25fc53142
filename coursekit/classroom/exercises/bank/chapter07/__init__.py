TOPIC = "fitting grouped waits"
PAPER = "mukherjee"
DEFINITIONS: tuple[str, ...] = ()
