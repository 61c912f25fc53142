"""What MyST becomes in a downloaded notebook."""

import runpy

import pytest

from tools.refresh import ROOT

plain_markdown = runpy.run_path(ROOT / "book/_ext/plain_markdown.py")["plain_markdown"]
BOOK = {
    ("eq", "survival"): "(1.2)",
    ("numref", "fig-lines"): "Fig. 1.3",
    ("ref", "delta"): "The delta method",
    ("doc", "../02.ipynb"): "Marry or separate?",
    ("doc", "../02"): "Marry or separate?",
    ("term", "spell"): "spell",
}


def converted(text):
    return plain_markdown(text, lambda role, target: BOOK[role, target])


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ("(top)=\n# A\n\nText.\n\n(mid-cell)=\n## B", "# A\n\nText.\n\n## B"),
        ("{ref}`delta`, {ref}`this\nstep <delta>`", "The delta method, this\nstep"),
        ("{doc}`../02`, {doc}`it <../02>`", "Marry or separate?, it"),
        ("A {term}`spell`, two {term}`spells <spell>`", "A spell, two spells"),
        ("[one](../02.ipynb#a-b), [two](#delta), [3](delta)", "one, two, 3"),
        ("[](#delta); [](../02.ipynb)", "The delta method; Marry or separate?"),
        ("[the $t$ in {eq}`survival`](a.md)", "the $t$ in (1.2)"),
        ("{numref}`fig-lines`, {numref}`No. %s <fig-lines>`", "Fig. 1.3, No. 1.3"),
        ("{func}`~coursekit.fit_cox`, {math}`x^2`", "`fit_cox`, $x^2$"),
        ("$$\nS = e^{-H}\n$$ (survival)", "$$\nS = e^{-H} \\tag{1.2}\n$$"),
        ("```{math}\n:label: survival\nS\n```", "$$\nS \\tag{1.2}\n$$"),
        (":::{admonition} Why?\n:class: tip\n{eq}`survival`\n:::", "**Why?**\n\n(1.2)"),
        (
            "::::{dropdown} More\n:::{note}\nText\n:::\n::::",
            "<details><summary>More</summary>\n\n**Note.**\n\nText\n\n</details>",
        ),
    ],
)
def test_myst_becomes_what_it_says(myst, plain):
    assert converted(myst) == plain


@pytest.mark.parametrize(
    "text",
    [
        "[a site](https://example.org/a.md#b) and ![a picture](attachment:a.png)",
        "`rates[0](t)` and $H[a](t)$ and $$\n[1 - p](t)\n$$",
        "```python\n(a)=\nf[0](x)\n```",
    ],
)
def test_plain_markdown_code_and_mathematics_are_left_alone(text):
    assert converted(text) == text
