TOPIC = "a real survey"
PAPER = "botswana"
DEFINITIONS = ()
