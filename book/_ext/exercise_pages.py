"""Scripts for the exercise pages."""

from sphinx.application import Sphinx


def setup(app: Sphinx) -> dict:
    app.add_js_file("quiz.js")
    app.add_css_file("exercises.css")
    return {"parallel_read_safe": True}
