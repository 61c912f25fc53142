"""Send a link to a call on the reference's front page on to the page that has the call."""

import json

from sphinx.application import Sphinx

FRONT_PAGE = "book/appendices/reference"
SECTIONS = {
    "histories": "coursekit.read_table",
    "curves-and-life-tables": "coursekit.kaplan_meier",
    "fits-and-tests": "coursekit.Fit",
    "rate-models": "coursekit.fit_rates",
    "hazards": "coursekit.Hazard",
    "hazard-regression": "coursekit.fit_hazard",
    "waiting-times": "coursekit.WaitingTime",
    "several-states": "coursekit.SemiMarkov",
    "errors-and-progress": "coursekit.DataError",
    "the-sources": "coursekit.ledger",
    "the-american-marriages": "module-coursekit.papers.lillard_panis",
    "the-note-on-kiernan": "module-coursekit.papers.kiernan2001",
    "hoem": "module-coursekit.papers.hoem1984",
    "ghilagaber": "module-coursekit.papers.ghilagaber1993",
    "mukherjee-bhattacharya-and-singh": "module-coursekit.papers.mukherjee",
    "aaberge-kravdal-and-wennemo": "module-coursekit.papers.aaberge1989",
    "the-classroom": "module-coursekit.classroom",
}
# A member with no entry of its own leads to its class.
SCRIPT = """(() => {
  const places = new Map(Object.entries(%s));
  function follow() {
    let name = location.hash.slice(1);
    while (name && !places.has(name)) name = name.split(".").slice(0, -1).join(".");
    if (name) location.replace(places.get(name));
  }
  addEventListener("hashchange", follow);
  follow();
})();"""


def forward_anchors(app: Sphinx, page: str, *rest: object) -> None:
    if page != FRONT_PAGE:
        return
    places = {
        anchor: f"{app.builder.get_relative_uri(page, document)}#{anchor}"
        for _, _, _, document, anchor, _ in app.env.domains[
            "py"
        ].get_objects()
    }
    places |= {section: places[call] for section, call in SECTIONS.items()}
    app.add_js_file(None, body=SCRIPT % json.dumps(places))


def setup(app: Sphinx) -> dict:
    app.connect("html-page-context", forward_anchors)
    return {"parallel_read_safe": True}
