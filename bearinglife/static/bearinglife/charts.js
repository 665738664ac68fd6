// Draws each <div data-chart> from the JSON of a lifecalc.web.charts.Chart.
(() => {
  const colour = (tone) => getComputedStyle(document.documentElement).getPropertyValue(`--${tone}`).trim();
  const figure = (value) => value.toLocaleString("en-GB", { maximumSignificantDigits: 3 });
  const utc = (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC");
  const day = (seconds) => new Date(seconds * 1000).toLocaleDateString("en-GB", { dateStyle: "medium", timeZone: "UTC" });
  const LEGEND = { line: "solid", dashed: "dashed", dotted: "dotted", points: "solid" };
  const DAY = 86400;
  const TIME_TICKS = [[365 * DAY, "{YYYY}"], [28 * DAY, "{MMM} {YYYY}"], [DAY, "{D} {MMM}"], [1, "{HH}:{mm}"]]
    .map(([step, format]) => [step, format, null, null, null, null, null, null, 1]);

  function scale(axis) {
    const made = { time: axis.scale === "time", distr: axis.scale === "log" ? 3 : 1 };
    if (axis.low !== null || axis.high !== null) {
      made.range = (_, low, high) => [axis.low ?? low, axis.high ?? high + Math.abs(high) * 0.08];
    }
    return made;
  }

  function ruler(axis, size, space) {
    const made = { label: axis.label || null, labelFont: "12px system-ui", labelSize: 20, size, space, stroke: colour("quiet") };
    made.grid = { stroke: "#e9edf1", width: 1 };
    if (axis.ticks.length) {
      made.splits = () => axis.ticks.map(([value]) => value);
      made.values = () => axis.ticks.map(([, label]) => label);
      made.filter = (_, values) => values;
    } else {
      made.values = axis.scale === "time" ? TIME_TICKS : (_, values) => values.map((v) => (v === null ? "" : figure(v)));
    }
    return made;
  }

  function line(series) {
    const dots = series.style === "points";
    return {
      label: series.label,
      class: series.style,
      stroke: colour(series.tone),
      width: series.style === "dotted" ? 1.25 : 2,
      dash: { dashed: [8, 6], dotted: [3, 4] }[series.style],
      spanGaps: true,
      value: (_, value) => (value === null || value === undefined ? "" : figure(value)),
      points: { show: dots, size: 8, fill: colour(series.tone) },
      ...(dots && { paths: () => null }),
    };
  }

  function drawMarks(plot, marks) {
    const { ctx, bbox } = plot;
    const pad = 5 * devicePixelRatio;
    ctx.save();
    ctx.font = `${12 * devicePixelRatio}px system-ui`;
    ctx.lineWidth = devicePixelRatio;
    ctx.setLineDash([pad, pad]);
    for (const mark of marks) {
      const at = plot.valToPos(mark.value, mark.axis, true);
      const upright = mark.axis === "x";
      const [from, length] = upright ? [bbox.left, bbox.width] : [bbox.top, bbox.height];
      if (at < from || at > from + length) continue;
      ctx.strokeStyle = ctx.fillStyle = colour(mark.tone);
      ctx.beginPath();
      ctx.moveTo(upright ? at : bbox.left, upright ? bbox.top : at);
      ctx.lineTo(upright ? at : bbox.left + bbox.width, upright ? bbox.top + bbox.height : at);
      ctx.stroke();
      const flip = upright && at > from + length / 2;
      ctx.textAlign = flip ? "right" : "left";
      ctx.textBaseline = "bottom";
      if (upright) ctx.fillText(mark.label, at + (flip ? -pad : pad), bbox.top + bbox.height - pad);
      else ctx.fillText(mark.label, bbox.left + pad, at - pad / 2);
    }
    ctx.restore();
  }

  function draw(box) {
    if (box.querySelector(".uplot")) return;
    const chart = JSON.parse(box.querySelector("script").textContent);
    const tables = chart.series.map((series) => {
      const points = [...series.points].sort((a, b) => a[0] - b[0]);
      return [points.map(([x]) => x), points.map(([, y]) => y)];
    });
    const across = chart.x.scale === "time" ? day : figure;
    const plot = new uPlot({
      width: box.clientWidth,
      height: 280,
      tzDate: utc,
      padding: [14, 24, 0, 0],
      cursor: { drag: { x: false } },
      legend: { markers: { dash: (_, index) => LEGEND[chart.series[index - 1].style] } },
      scales: { x: scale(chart.x), y: scale(chart.y) },
      axes: [ruler(chart.x, 34, 75), ruler(chart.y, 62, 30)],
      series: [{ label: chart.x.label || "Date", value: (_, x) => (x === null ? "" : across(x)) }, ...chart.series.map(line)],
      hooks: { draw: [(drawn) => drawMarks(drawn, chart.marks)] },
    }, uPlot.join(tables), box);
    new ResizeObserver(() => box.clientWidth && plot.setSize({ width: box.clientWidth, height: 280 })).observe(box);
  }

  const drawAll = () => document.querySelectorAll("[data-chart]").forEach(draw);
  document.addEventListener("DOMContentLoaded", drawAll);
  document.addEventListener("htmx:afterSettle", drawAll);
})();
