// Draws the explorers. Every curve was computed by coursekit and stored in the page.
(() => {
  const SVG = "http://www.w3.org/2000/svg";

  function add(parent, tag, attributes = {}, text = "") {
    const drawn = tag === "svg" || parent.namespaceURI === SVG;
    const node = drawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return parent.appendChild(node);
  }

  const signed = (number) => String(number).replace(/^-/, "−");

  const stroke = (series, width) => ({
    class: "curve",
    style: `--light: ${series.colour}; --dark: ${series.dark ?? series.colour}`,
    "stroke-width": width,
    "stroke-dasharray": series.dash.map((length) => width * length).join(" "),
  });

  function drawChart(svg, data, curves) {
    // Drawn at its true size, and measured in its own type, for a phone as for a slide.
    const [width, height] = [svg.clientWidth || 600, svg.clientHeight || 290];
    const em = parseFloat(getComputedStyle(svg).fontSize);
    if (!em) return; // reveal.js takes a slide out of the page to lay it out for printing
    const digits = Math.max(...data.yTicks.map((tick) => String(tick).length));
    const [left, top] = [(0.65 * digits + 0.7) * em, 0.8 * em];
    const [right, bottom] = [width - 1.3 * em, height - 1.8 * em];
    const across = (x) => left + ((right - left) * (x - data.x[0])) / (data.x.at(-1) - data.x[0]);
    const up = (fraction) => bottom - (bottom - top) * fraction;
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    data.yTicks.forEach((tick, k) => {
      const y = up(k / (data.yTicks.length - 1));
      add(svg, "line", { x1: left, x2: right, y1: y, y2: y, class: k ? "grid" : "axis" });
      add(svg, "text", { x: left - 0.5 * em, y: y + 0.35 * em, "text-anchor": "end" }, signed(tick));
    });
    for (const tick of data.xTicks) {
      const x = across(tick);
      add(svg, "line", { x1: x, x2: x, y1: bottom, y2: bottom + 0.3 * em });
      add(svg, "text", { x, y: bottom + 1.4 * em, "text-anchor": "middle" }, signed(tick));
    }
    data.series.forEach((series, k) => {
      const points = data.curves[curves[k]].map(
        (step, i) => `${across(data.x[i]).toFixed(1)},${up(step / data.heightSteps).toFixed(1)}`,
      );
      add(svg, "polyline", { points: points.join(" "), ...stroke(series, em / 5.2) });
    });
  }

  function build(box, number) {
    const data = JSON.parse(box.querySelector("script").textContent);
    box.querySelector("p").remove();
    box.setAttribute("role", "group");
    box.setAttribute("aria-label", `Explorer: ${data.labels.title}`);
    add(box, "p", { class: "explorer-title" }, data.labels.title);
    const controls = data.sliders.map((slider, k) => {
      const row = add(box, "div", { class: "explorer-control" });
      const id = `explorer-${number}-${k}`;
      const shown = add(add(row, "label", { for: id }, `${slider.label}: `), "strong");
      const range = { min: 0, max: slider.values.length - 1, value: slider.start };
      return { slider, shown, input: add(row, "input", { type: "range", id, ...range }) };
    });
    const longest = data.views.map(([text]) => text).reduce((a, b) => (b.length > a.length ? b : a));
    const answer = add(box, "div", { class: "explorer-answer", "data-longest": longest });
    const readout = add(answer, "p", { class: "explorer-readout", "aria-live": "polite" });
    const plot = add(box, "div", { class: "explorer-plot" });
    const legend = add(plot, "ul", { class: "explorer-legend" });
    for (const series of data.series) {
      const item = add(legend, "li");
      const key = add(item, "svg", { width: "2.3em", viewBox: "0 0 34 10", "aria-hidden": true });
      add(key, "line", { x1: 0, x2: 34, y1: 5, y2: 5, ...stroke(series, 2.5) });
      item.append(series.name);
    }
    add(plot, "div", { class: "axis-label" }, data.labels.y);
    const chart = add(plot, "svg", { class: "explorer-chart", role: "img" });
    add(plot, "div", { class: "axis-label" }, data.labels.x);

    function update() {
      let position = 0;
      for (const { slider, shown, input } of controls) {
        position = position * slider.values.length + input.valueAsNumber;
        shown.textContent = slider.values[input.valueAsNumber];
        input.setAttribute("aria-valuetext", shown.textContent);
      }
      const [sentence, ...curves] = data.views[position];
      if (readout.textContent !== sentence) readout.textContent = sentence;
      chart.setAttribute("aria-label", `${data.labels.y} against ${data.labels.x}. ${sentence}`);
      drawChart(chart, data, curves);
    }
    box.addEventListener("input", update);
    new ResizeObserver(update).observe(chart);
    update();
  }

  document.addEventListener("DOMContentLoaded", () =>
    document.querySelectorAll(".explorer").forEach(build),
  );
})();
