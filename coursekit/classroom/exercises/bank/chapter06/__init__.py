TOPIC = "interrupted waits"
PAPER = "mukherjee"
DEFINITIONS: tuple[str, ...] = ()
