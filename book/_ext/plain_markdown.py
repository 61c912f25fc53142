"""MyST as the ordinary Markdown that Jupyter knows."""

import re
from collections.abc import Callable

# Given a role's name and its target, the words that the book shows.
Resolver = Callable[[str, str], str]

DIRECTIVE = re.compile(
    r"^(?P<indent> *)(?P<fence>:{3,}|`{3,})(?:\{(?P<name>[\w:-]+)\})?(?P<title>.*)\n"
    r"(?P<body>(?s:.*?))^(?P=indent)(?P=fence) *$",
    re.MULTILINE,
)
INLINE = re.compile(
    r"\{(?P<role>[\w:+-]+)\}`(?P<content>[^`]+)`"
    r"|(?P<code>`+).+?(?P=code)"
    r"|\$\$(?P<maths>.+?)\$\$(?: \((?P<label>[\w:-]+)\))?"
    r"|\$[^$\n]+\$"
    r"|(?<!!)\[(?P<text>[^\[\]]*)\]\((?!https?:|mailto:)(?P<link>[^()\s]+)\)",
    re.DOTALL,
)
LABEL = re.compile(r"^ *\([\w:.-]+\)= *(\n|\Z)", re.MULTILINE)
OPTIONS = re.compile(r"\A(?: *:[\w-]+:.*\n)+")
CODE_ROLES = {"attr", "class", "data", "exc", "func", "meth", "mod", "obj"}


def plain_markdown(text: str, resolve: Resolver) -> str:
    """Labels go, and roles, links and directives become what they say."""
    parts, done = [], 0
    for block in DIRECTIVE.finditer(text):
        parts += [
            _prose(text[done : block.start()], resolve),
            _block(block, resolve),
        ]
        done = block.end()
    return "".join([*parts, _prose(text[done:], resolve)])


def _block(block: re.Match[str], resolve: Resolver) -> str:
    name, title = block["name"], block["title"].strip()
    if name is None:
        return block[0]
    body = OPTIONS.sub("", block["body"]).strip("\n")
    if name in ("code", "code-block"):
        return f"```{title}\n{body}\n```"
    if name == "math":
        label = re.search(r":label: *(\S+)", block["body"])
        return _display(f"\n{body}\n", label and label[1], resolve)
    if name in ("note", "tip", "warning", "hint", "important"):
        title, body = name.capitalize(), f"{title} {body}".strip()
    title, body = _prose(title, resolve), plain_markdown(body, resolve)
    if name == "dropdown":
        return f"<details><summary>{title}</summary>\n\n{body}\n\n</details>"
    if not title or name == "grid":
        return body
    return f"**{title}{'' if title[-1] in '.?!:' else '.'}**\n\n{body}"


def _prose(text: str, resolve: Resolver) -> str:
    def replace(found: re.Match[str]) -> str:
        if found["role"]:
            return _role(found["role"], found["content"], resolve)
        if found["maths"]:
            return _display(found["maths"], found["label"], resolve)
        if link := found["link"]:
            if found["text"]:
                return _prose(found["text"], resolve)
            page, _, anchor = link.partition("#")
            is_page = page.endswith((".md", ".ipynb"))
            return resolve("doc" if is_page else "ref", page or anchor)
        return found[0]

    return INLINE.sub(replace, LABEL.sub("", text))


def _display(maths: str, label: str | None, resolve: Resolver) -> str:
    if not label:
        return f"$${maths}$$"
    number = resolve("eq", label).strip("()")
    return f"$${maths.rstrip()} \\tag{{{number}}}\n$$"


def _role(role: str, content: str, resolve: Resolver) -> str:
    role = role.removeprefix("py:")
    if role == "math":
        return f"${content}$"
    if titled := re.fullmatch(r"(.+?)\s*<([^<>]+)>", content, re.DOTALL):
        words, target = titled.groups()
        if role == "numref":
            number = resolve(role, target).split()[-1]
            return words.replace("%s", number).replace("{number}", number)
        return words
    if role in CODE_ROLES:
        short = content.split(".")[-1] if content[0] == "~" else content
        return f"`{short}`"
    return resolve(role, content)
