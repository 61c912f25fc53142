TOPIC = "several causes in one model"
PAPER = "ghilagaber1993"
DEFINITIONS = ("first-union-model",)
