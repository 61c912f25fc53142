// Draws the explorers. Every curve was computed by coursekit and stored in the page.
(() => {
  const SVG = "http://www.w3.org/2000/svg";
  const MARGIN = { left: 52, right: 14, top: 12, bottom: 46 };

  function add(parent, tag, attributes = {}, text = "") {
    const drawn = tag === "svg" || parent.namespaceURI === SVG;
    const node = drawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return parent.appendChild(node);
  }

  const stroke = (series) => ({
    stroke: series.colour,
    "stroke-width": 2.5,
    "stroke-dasharray": series.dash.map((length) => 2.5 * length).join(" "),
    fill: "none",
  });

  function drawChart(svg, data, curves) {
    // Drawn at its true size, so that the type stays legible on a phone.
    const width = svg.clientWidth || 600;
    const height = Math.max(250, Math.min(340, 0.6 * width));
    const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
    const across = (x) =>
      MARGIN.left + ((right - MARGIN.left) * (x - data.x[0])) / (data.x.at(-1) - data.x[0]);
    const up = (fraction) => bottom - (bottom - MARGIN.top) * fraction;
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    data.yTicks.forEach((tick, k) => {
      const y = up(k / (data.yTicks.length - 1));
      add(svg, "line", { x1: MARGIN.left, x2: right, y1: y, y2: y, stroke: k ? "#e6e6e6" : "#333" });
      add(svg, "text", { x: MARGIN.left - 6, y: y + 4, "text-anchor": "end" }, tick);
    });
    for (const tick of data.xTicks) {
      const x = across(tick);
      add(svg, "line", { x1: x, x2: x, y1: bottom, y2: bottom + 4, stroke: "#333" });
      add(svg, "text", { x, y: bottom + 18, "text-anchor": "middle" }, tick);
    }
    const centred = { "text-anchor": "middle", class: "axis-label" };
    add(svg, "text", { x: (MARGIN.left + right) / 2, y: height - 6, ...centred }, data.labels.x);
    const sideways = `translate(12 ${(MARGIN.top + bottom) / 2}) rotate(-90)`;
    add(svg, "text", { transform: sideways, ...centred }, data.labels.y);
    data.series.forEach((series, k) => {
      const points = data.curves[curves[k]].map(
        (step, i) => `${across(data.x[i]).toFixed(1)},${up(step / data.heightSteps).toFixed(1)}`,
      );
      add(svg, "polyline", { points: points.join(" "), ...stroke(series) });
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
    const legend = add(box, "ul", { class: "explorer-legend" });
    for (const series of data.series) {
      const item = add(legend, "li");
      const key = add(item, "svg", { width: 34, height: 10, "aria-hidden": true });
      add(key, "line", { x1: 0, x2: 34, y1: 5, y2: 5, ...stroke(series) });
      item.append(series.name);
    }
    const chart = add(box, "svg", { class: "explorer-chart", role: "img" });
    const readout = add(box, "p", { class: "explorer-readout", "aria-live": "polite" });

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
    window.addEventListener("resize", update);
    update();
  }

  document.addEventListener("DOMContentLoaded", () =>
    document.querySelectorAll(".explorer").forEach(build),
  );
})();
