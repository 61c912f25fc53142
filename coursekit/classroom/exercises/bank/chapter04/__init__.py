TOPIC = "two events in a row"
PAPER = "hoem1984"
DEFINITIONS: tuple[str, ...] = ()
