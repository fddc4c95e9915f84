"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const scroller = byId("scroller"), plot = byId("plot"), tooltip = byId("tooltip"), find = byId("find");
  const fields = ["place", "machine", "previous", "setupStart", "setupEnd", "start", "end", "leaves",
    "setup", "processing", "labelStart", "labelEnd", "cleaningStart", "cleaningEnd", "critical"];
  const operations = data.operations.map((numbers) => Object.fromEntries(fields.map((field, k) => [field, numbers[k]])));
  const widestPlot = 2e6, pixelsPerTick = 90, printWidth = 900, leastLetters = 4;
  let zoom = 1, chosen = null, drawPending = false;

  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `12px ${getComputedStyle(plot).fontFamily}`;
  const measure = (text) => pen.measureText(text).width;
  const nameWidths = data.jobs.map(measure);
  const spell = (time) => String(Number(time.toFixed(6)));
  const percent = (time) => `${100 * time / data.span}%`;

  function element(name, attributes, text = "") {
    const made = document.createElementNS(plot.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
    made.textContent = text;
    return made;
  }

  function fitted(place, pixels) {
    if (nameWidths[place] <= pixels) return data.jobs[place];
    const letters = [...data.jobs[place]];
    for (let keep = Math.floor(letters.length * pixels / nameWidths[place]); keep >= leastLetters; keep--) {
      const short = `${letters.slice(0, keep).join("")}…`;
      if (measure(short) <= pixels) return short;
    }
    return "";
  }

  // The bars stretch with the plot. Labels and ticks are drawn for the times in view only.
  function drawText(width, from, to) {
    const labels = document.createDocumentFragment(), ticks = document.createDocumentFragment();
    for (const op of operations) {
      const start = Math.max(op.labelStart, from), end = Math.min(op.labelEnd, to);
      const text = end > start && fitted(op.place, (end - start) / data.span * width - 3);
      if (text) labels.append(element("text", { x: percent((start + end) / 2), y: data.labelTop + op.machine * data.laneHeight }, text));
    }
    const rough = data.span * pixelsPerTick / width, power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough);
    for (let i = Math.ceil(from / step); i * step <= to; i++) {
      const x = percent(i * step), text = String(Number((i * step).toPrecision(14)));
      ticks.append(element("line", { x1: x, x2: x, y1: 6, y2: "100%", stroke: "#dfe4ea" }));
      if ((to - i * step) / data.span * width > measure(text) + 3) ticks.append(element("text", { x, dx: 3, y: 16 }, text));
    }
    byId("labels").replaceChildren(labels);
    byId("ticks").replaceChildren(ticks);
    plot.classList.toggle("dense", width / data.jobs.length < 12);
  }

  function draw() {
    drawPending = false;
    const width = Math.max(1, scroller.clientWidth) * zoom, perPixel = data.span / width;
    drawText(width, scroller.scrollLeft * perPixel, (scroller.scrollLeft + scroller.clientWidth) * perPixel);
  }

  function drawSoon() {
    if (!drawPending) requestAnimationFrame(draw);
    drawPending = true;
  }

  // setZoom keeps the time that is `anchor` pixels from the left where it is.
  function setZoom(wanted, anchor = scroller.clientWidth / 2) {
    const before = zoom, left = scroller.scrollLeft;
    zoom = Math.min(Math.max(wanted, 1), widestPlot / scroller.clientWidth);
    plot.style.width = `${100 * zoom}%`;
    scroller.scrollLeft = (left + anchor) * zoom / before - anchor;
    draw();
  }

  // readableZoom is that at which four names in five fit their bars.
  function readableZoom() {
    const needed = operations.filter((op) => op.end > op.start)
      .map((op) => (Math.min(nameWidths[op.place], 160) + 4) * data.span / (op.labelEnd - op.labelStart)).sort((a, b) => a - b);
    return (needed[Math.floor(0.8 * needed.length)] ?? 0) / scroller.clientWidth;
  }

  function choose(place) {
    chosen?.classList.remove("chosen");
    chosen = byId("bars").children[place];
    chosen?.classList.add("chosen");
  }

  function show(place) {
    const route = operations.filter((op) => op.place === place), start = route[0].start, end = route.at(-1).end;
    setZoom(Math.min(readableZoom(), 0.9 * data.span / (end - start || data.span)));
    scroller.scrollLeft = ((start + end) / 2 / data.span * zoom - 0.5) * scroller.clientWidth;
    choose(place);
    draw();
  }

  function describe(op) {
    const amount = (time) => `${spell(time)} ${data.unit}`.trim();
    const stretch = (from, to, work = to - from) => {
      const paused = to - from - work > Math.max(5e-7, 1e-14 * to) ? `, and ${amount(to - from - work)} of breaks` : "";
      return `${spell(from)} to ${spell(to)} (${amount(work)}${paused})`;
    };
    const family = data.families[op.place];
    return [
      `${data.jobs[op.place]} on ${data.machines[op.machine]}`,
      `Position ${op.place + 1} of ${data.jobs.length}${family ? `, family ${family}` : ""}`,
      op.setupEnd > op.setupStart && `Setup ${op.previous >= 0 ? `after ${data.jobs[op.previous]}` : "at the start"}: ${stretch(op.setupStart, op.setupEnd, op.setup)}`,
      op.start > op.setupEnd && `Machine idle: ${stretch(op.setupEnd, op.start)}`,
      `Processing: ${stretch(op.start, op.end, op.processing)}`,
      op.leaves > op.end && `Blocked: ${stretch(op.end, op.leaves)}`,
      op.cleaningEnd > op.cleaningStart && `Cleaning: ${spell(op.cleaningStart)} to ${spell(op.cleaningEnd)}`,
      op.critical && "On the critical path",
    ].filter(Boolean).join("\n");
  }

  function point(event) {
    const op = operations[event.target.dataset.op];
    tooltip.hidden = !op;
    if (!op) return;
    choose(op.place);
    tooltip.textContent = describe(op);
    tooltip.style.left = "0";
    const { offsetWidth: width, offsetHeight: height } = tooltip, gap = 14;
    tooltip.style.left = `${Math.max(0, Math.min(event.clientX + gap, innerWidth - width - 2 * gap))}px`;
    tooltip.style.top = `${event.clientY + gap + height < innerHeight ? event.clientY + gap : event.clientY - gap - height}px`;
  }

  const pointerPlace = (event) => event.clientX - scroller.getBoundingClientRect().left;
  plot.addEventListener("pointermove", point);
  plot.addEventListener("pointerdown", point);
  plot.addEventListener("mouseleave", () => { tooltip.hidden = true; choose(-1); });
  plot.addEventListener("dblclick", (event) => setZoom(2 * zoom, pointerPlace(event)));
  scroller.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    setZoom(zoom * (event.deltaY < 0 ? 1.25 : 0.8), pointerPlace(event));
  }, { passive: false });
  scroller.addEventListener("scroll", drawSoon);
  byId("zoom-in").addEventListener("click", () => setZoom(2 * zoom));
  byId("zoom-out").addEventListener("click", () => setZoom(zoom / 2));
  byId("zoom-jobs").addEventListener("click", () => setZoom(readableZoom(), zoom === 1 ? 0 : undefined));
  byId("zoom-fit").addEventListener("click", () => setZoom(1));
  find.addEventListener("input", () => {
    const wanted = find.value.trim().toLowerCase(), names = data.jobs.map((name) => name.toLowerCase());
    const place = names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
    find.classList.toggle("unknown", place < 0);
    if (wanted && place >= 0) show(place);
  });
  byId("sequence").tBodies[0].addEventListener("click", (event) => {
    show(event.target.closest("tr").sectionRowIndex);
    byId("chart").scrollIntoView({ block: "nearest" });
  });
  addEventListener("resize", drawSoon);
  addEventListener("beforeprint", () => drawText(printWidth, 0, data.span));
  addEventListener("afterprint", draw);

  byId("controls").hidden = false;
  draw();
})();
