"""Small services for the book's notebooks."""

from pathlib import Path

from IPython.display import display

from coursekit.errors import DataError

GLUE_PREFIX = "application/papermill.record/"


def glue(**quotations: str) -> None:
    """Store formatted results for the prose to quote with the ``glue:text`` role.

    Nothing shows in the notebook, but nbval compares what is stored.
    """
    for name, text in quotations.items():
        if not isinstance(text, str):
            raise DataError(
                f"Format {name} as text first, so that it is rounded as quoted."
            )
        # MyST-NB's own format, written here so that a notebook runs without Sphinx.
        scrap = {"scrapbook": {"name": name, "mime_prefix": GLUE_PREFIX}}
        display({GLUE_PREFIX + "text/plain": repr(str(text))}, raw=True, metadata=scrap)


def example_survey() -> Path:
    """The path of chapter 10's simulated and deliberately untidy survey file."""
    return Path(__file__).parent / "simulated_survey.csv"
