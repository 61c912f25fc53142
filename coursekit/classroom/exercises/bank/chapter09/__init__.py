TOPIC = "fitting mixtures"
PAPER = "lillard_panis"
DEFINITIONS: tuple[str, ...] = ()
