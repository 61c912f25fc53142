// Starts a deck once its formulas are set, since reveal.js measures them for printing.
window.MathJax = {
  chtml: { matchFontHeight: false, scale: 1.1 },
  options: { enableMenu: false },
  startup: {
    async pageReady() {
      await MathJax.startup.defaultPageReady();
      await Reveal.initialize({
        width: 1280,
        height: 720,
        margin: 0,
        center: false,
        hash: true,
        slideNumber: "c/t",
        transition: "none",
        controlsTutorial: false,
        scrollActivationWidth: null,
        pdfSeparateFragments: false,
        pdfMaxPagesPerSlide: 1,
        plugins: [RevealNotes],
      });
    },
  },
};

// A slider that kept the focus would take the keys that turn the page.
document.addEventListener("pointerup", ({ target }) => {
  if (target.type === "range") setTimeout(() => target.blur());
});
document.addEventListener(
  "keydown",
  ({ target, key }) => {
    if (target.type === "range" && ["PageUp", "PageDown", " "].includes(key)) target.blur();
  },
  true,
);
