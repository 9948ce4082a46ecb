// The Gantt chart. Of a long plan only the rows in view are in the page.
// Text from the plan is only ever set as textContent.

const ROW = 24, AXIS = 28, MARGIN = 14, ALL_ROWS_UP_TO = 400, PRINT_WIDTH = 1020, PRINT_NAMES = 600, ROWS_A_PAGE = 24, MOST_PHASES_PRINTED = 60;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("gantt-data").textContent);
const chart = byId("gantt"), axis = byId("axis"), sheet = byId("sheet"), arrows = byId("arrows"), list = byId("rows");

const rows = [];
for (const [id, name, depth, kind, critical, start, finish, late, length, float, note, percent, owner, days, baseline, deadline] of data.rows) {
  let parent = rows.at(-1);
  while (parent && parent.depth >= depth) parent = parent.parent;
  rows.push({ number: rows.length, id, name, depth, kind, critical, start, finish, late, length, float, note, percent, owner, days, baseline, deadline, parent, before: [], after: [], links: [] });
}
for (const [first, second, slack] of data.slacks.reverse()) {
  rows[second].before.push([rows[first], slack]);
  rows[first].after.push([rows[second], slack]);
}
for (const [first, second, kind] of data.links) {
  const link = { from: rows[first], to: rows[second], kind };
  link.from.links.push(link);
  link.to.links.push(link);
}
const first = rows.reduce((least, row) => Math.min(least, row.start, row.baseline?.[0] ?? Infinity), Infinity);
const last = rows.reduce((most, row) => Math.max(most, row.finish, row.baseline?.[1] ?? most), first + 0.01);
const hasOwners = rows.some((row) => row.owner);

const view = { shown: [], place: new Map(), folded: new Set(), path: new Map(), picked: null, zoom: 1, printing: false };

function element(tag, className, text, ...children) {
  const made = Object.assign(document.createElement(tag), { className, textContent: text });
  made.append(...children);
  return made;
}

function ancestors(row) {
  const found = [];
  for (let above = row.parent; above; above = above.parent) found.push(above);
  return found;
}

// Work out which rows show. A search or a filter looks inside folded phases too.
function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const onlyCritical = byId("only-critical").checked;
  const onlyPath = view.path.size > 0 && rows.length > ALL_ROWS_UP_TO;
  if (words.length || onlyCritical || onlyPath) {
    const hits = rows.filter((row) => (!onlyCritical || row.critical) && (!onlyPath || view.path.has(row))
      && words.every((word) => `${row.id} ${row.name}`.toLowerCase().includes(word)));
    const kept = new Set(hits.flatMap((row) => [row, ...ancestors(row)]));
    view.shown = rows.filter((row) => kept.has(row) && (words.length || !ancestors(row).some((above) => view.folded.has(above))));
    byId("count").textContent = `${hits.length} of ${rows.length} rows`;
  } else {
    view.shown = view.folded.size ? rows.filter((row) => !ancestors(row).some((above) => view.folded.has(above))) : rows;
    byId("count").textContent = "";
  }
  view.place = new Map(view.shown.map((row, place) => [row, place]));
  byId("fold-all").textContent = view.folded.size ? "Open phases" : "Fold phases";
  draw();
}

function columns(start, finish, length, owner, percent) {
  const cells = [["day", start], ["day", finish], ["length", length], hasOwners && ["owner", owner], data.hasProgress && ["percent", percent]];
  return cells.filter(Boolean).map(([kind, text]) => element("span", kind, text));
}

const dayText = (time) => (data.dated ? dateText(time, { day: "numeric", month: "short", year: "2-digit" }) : String(+time.toFixed(2)));

function draw() {
  const corner = element("div", "name", "", element("span", "label", "Task"), ...columns("Start", "Finish", data.unit, "Owner", "Done"));
  axis.replaceChildren(corner);
  sheet.style.height = `${view.shown.length * ROW}px`;
  const names = view.printing ? PRINT_NAMES : corner.offsetWidth;
  const width = view.printing ? PRINT_WIDTH - names : Math.max(120, chart.clientWidth - names) * view.zoom;
  const scale = (width - 2 * MARGIN) / (last - first);
  const x = (time) => MARGIN + (Math.min(time, last) - first) * scale;
  axis.style.width = sheet.style.width = `${names + width}px`;

  const ticks = ticksBetween(first, last, 70 / scale, data.dated);
  for (const [time, text] of ticks.filter(([time]) => x(time) < width - 62)) {
    axis.appendChild(element("span", "tick", text)).style.left = `${names + x(time)}px`;
  }
  const whole = view.shown.length <= ALL_ROWS_UP_TO;
  const top = whole ? 0 : Math.max(0, Math.floor(chart.scrollTop / ROW) - 10);
  const inView = view.shown.slice(top, whole ? undefined : top + Math.ceil(innerHeight / ROW) + 20);
  const related = new Set(view.picked ? [...view.picked.before, ...view.picked.after].map(([row]) => row) : []);
  list.replaceChildren(...inView.map((row) => rowElement(row, (time) => names + x(time), related)));
  drawArrows(inView, x, ticks, width, top);
}

function rowElement(row, x, related) {
  const isSummary = row.kind === "summary";
  const fold = element("span", "fold", isSummary ? (view.folded.has(row) ? "▸" : "▾") : "");
  fold.style.marginLeft = `${Math.min(row.indent ?? row.depth, 8) * 12}px`;
  const name = element("div", "name", "", fold, element("span", "id", row.id === row.name ? "" : row.id),
    element("span", "label", row.name), ...columns(...row.days.map(dayText), row.length, row.owner, `${row.percent}%`));
  const made = element("div", `row ${row.kind}`, "", name);
  Object.assign(made, { id: `row-${row.number}`, title: `${row.name}: ${facts(row)}` });
  made.dataset.row = row.number;
  made.style.top = `${view.place.get(row) * ROW}px`;
  made.classList.toggle("lit", view.path.has(row));
  made.classList.toggle("dim", view.path.size > 0 && !view.path.has(row));
  made.classList.toggle("picked", row === view.picked);
  made.classList.toggle("related", related.has(row));
  made.setAttribute("role", "treeitem");
  made.setAttribute("aria-level", row.depth + 1);
  made.setAttribute("aria-selected", row === view.picked);
  if (isSummary) made.setAttribute("aria-expanded", !view.folded.has(row));

  const span = (className, from, to) => Object.assign(made.appendChild(element("i", className, "")).style,
    { left: `${x(from)}px`, width: to === null ? "" : `${x(to) - x(from)}px` });
  if (!isSummary && row.late > row.finish) span("float", row.finish, row.late);
  const mark = isSummary ? "" : row.critical ? "critical" : row.note ? "idle" : "";
  span(`bar ${row.kind} ${mark}`, row.start, row.kind === "milestone" ? null : row.finish);
  if (row.percent && row.kind !== "milestone") span("done", row.start, row.start + (row.finish - row.start) * row.percent / 100);
  if (row.baseline) span("baseline", ...row.baseline);
  if (row.deadline !== null && row.deadline <= last) span("deadline", row.deadline, null);
  return made;
}

function drawArrows(inView, x, ticks, width, top) {
  const height = inView.length * ROW, near = new Set(inView);
  const y = (row) => (view.place.get(row) - top + 0.5) * ROW;
  const lines = ticks.map(([time]) => `<path class="grid" d="M${x(time)} 0V${height}"/>`);
  lines.unshift(...data.daysOff.map(([from, to]) => `<path class="off" d="M${x(from)} 0H${x(to)}V${height}H${x(from)}z"/>`));
  for (const [name, time] of Object.entries(data.lines).filter(([, time]) => time !== null && time >= first && time <= last)) {
    lines.push(`<path class="${name === "Deadline" ? "due" : "now"}" d="M${x(time)} 0V${height}"/><text x="${x(time) + 4}" y="10">${name}</text>`);
  }
  for (const { from, to, kind } of new Set(inView.flatMap((row) => row.links))) {
    const strong = from === view.picked || to === view.picked || view.path.get(from) + 1 === view.path.get(to);
    const usual = byId("show-links").checked && near.has(from) && near.has(to);
    if (!(strong || usual) || !view.place.has(from) || !view.place.has(to)) continue;
    const x0 = x(kind[0] === "F" ? from.finish : from.start), x1 = x(kind[1] === "F" ? to.finish : to.start);
    const edge = y(to) - Math.sign(y(to) - y(from)) * 7, across = x1 + (kind[1] === "F" ? -3 : 3);
    lines.push(`<path class="${strong ? "strong" : ""}" marker-end="url(#tip)" d="M${x0} ${y(from)}H${across}V${edge}"/>`);
  }
  const tip = '<marker id="tip" markerUnits="userSpaceOnUse" markerWidth="6" markerHeight="6" refX="6" refY="3" orient="auto"><path d="M0 0L6 3L0 6z"/></marker>';
  Object.assign(arrows.style, { top: `${top * ROW}px`, width: `${width}px`, height: `${height}px` });
  arrows.innerHTML = tip + lines.join("");
}

function facts(row) {
  const [from, to] = row.days.map((time) => (data.dated ? dateText(time) : +time.toFixed(2)));
  const float = `${row.critical ? "critical, " : ""}float ${row.float}`;
  const done = data.hasProgress && row.percent < 100 && `${row.percent}% done`;
  return [`${from} to ${to}`, `lasts ${row.length}`, float, done, row.note].filter(Boolean).join("; ");
}

function neighbours(heading, pairs) {
  const buttons = pairs.slice(0, 40).map(([row, slack]) => {
    const button = element("button", slack ? "" : "drives", `${row.name} (${slack ? `${slack} to spare` : "driving"})`);
    button.onclick = () => { pick(row); chart.focus({ preventScroll: true }); };
    return button;
  });
  return element("p", "", `${heading}: `, ...(buttons.length ? buttons : ["nothing"]));
}

function reveal(row) {
  const top = view.place.get(row) * ROW;
  if (top < chart.scrollTop || top + ROW + AXIS > chart.scrollTop + chart.clientHeight) chart.scrollTop = top - chart.clientHeight / 3;
}

function pick(row) {
  view.picked = row;
  if (!view.place.has(row)) {
    byId("search").value = "";
    byId("only-critical").checked = false;
    ancestors(row).forEach((above) => view.folded.delete(above));
    lightPath("");
  }
  reveal(row);
  draw();
  chart.setAttribute("aria-activedescendant", `row-${row.number}`);
  const title = element("p", "", "", element("b", "", row.name), `: ${facts(row)}.`);
  byId("detail").replaceChildren(title, ...(row.kind === "summary" ? [] : [neighbours("Waits for", row.before), neighbours("Leads to", row.after)]));
}

function fold(row, shut = !view.folded.has(row)) {
  view.folded[shut ? "add" : "delete"](row);
  filter();
}

function lightPath(choice) {
  view.path = new Map((data.paths[choice] ?? []).map((number, step) => [rows[number], step]));
  [...view.path.keys()].flatMap(ancestors).forEach((above) => view.folded.delete(above));
  byId("path-choice").value = choice;
  document.querySelectorAll("button.path").forEach((button) => button.setAttribute("aria-pressed", button.dataset.path === choice));
  filter();
}

function zoomTo(zoom) {
  const ratio = zoom / view.zoom, middle = chart.scrollLeft + chart.clientWidth / 3;
  view.zoom = zoom;
  draw();
  chart.scrollLeft = middle * ratio - chart.clientWidth / 3;
}

chart.onclick = ({ target }) => {
  const row = rows[target.closest(".row")?.dataset.row];
  if (row?.kind === "summary") fold(row);
  if (row) pick(row);
};
chart.onkeydown = (event) => {
  const here = view.place.get(view.picked) ?? -1, end = view.shown.length - 1;
  const move = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, Home: -Infinity, End: Infinity }[event.key];
  const shut = { ArrowLeft: true, ArrowRight: false, Enter: !view.folded.has(view.picked) }[event.key];
  if (move && end >= 0) pick(view.shown[Math.max(0, Math.min(end, here + move))]);
  else if (shut !== undefined && view.picked?.kind === "summary") fold(view.picked, shut);
  else return;
  event.preventDefault();
};
chart.onscroll = () => view.shown.length > ALL_ROWS_UP_TO && draw();
byId("search").oninput = byId("only-critical").onchange = () => { chart.scrollTop = 0; filter(); };
byId("show-links").onchange = draw;
byId("path-choice").onchange = ({ target }) => lightPath(target.value);
byId("zoom-in").onclick = () => zoomTo(Math.min(64, view.zoom * 2));
byId("zoom-out").onclick = () => zoomTo(Math.max(1, view.zoom / 2));
byId("zoom-fit").onclick = () => zoomTo(1);
byId("fold-all").hidden = !rows.some((row) => row.parent);
byId("fold-all").onclick = () => {
  // A lone summary over everything stays open, or there would be one row to see.
  const isLone = (row) => !row.parent && rows.every((other) => other === row || other.parent);
  view.folded = new Set(view.folded.size ? [] : rows.filter((row) => row.kind === "summary" && !isLone(row)));
  filter();
};
for (const button of document.querySelectorAll("button.path")) {
  button.onclick = () => {
    lightPath(byId("path-choice").value === button.dataset.path ? "" : button.dataset.path);
    byId("schedule").scrollIntoView();
  };
}
addEventListener("resize", draw);
// A long plan would fill hundreds of pages. Its main phases and critical tasks stand for it.
function excerpt(all) {
  const phasesTo = (depth) => all.filter((row) => row.kind === "summary" && row.depth <= depth).length;
  const depth = [4, 3, 2, 1].find((depth) => phasesTo(depth) <= MOST_PHASES_PRINTED) ?? 0;
  const kept = all.filter((row) => (row.kind === "summary" ? row.depth <= depth : row.critical));
  return (kept.length ? kept : all).slice(0, ALL_ROWS_UP_TO).map((row) => Object.assign(row, { indent: Math.min(row.depth, depth + 1) }));
}

// On paper the chart is cut into pages, each with its own time axis.
addEventListener("beforeprint", () => {
  const count = view.shown.length, all = count > ALL_ROWS_UP_TO ? excerpt(view.shown) : view.shown, pages = [];
  view.printing = true;
  for (let top = 0; top < all.length; top += ROWS_A_PAGE) {
    view.shown = all.slice(top, top + ROWS_A_PAGE);
    view.place = new Map(view.shown.map((row, place) => [row, place]));
    draw();
    pages.push(element("div", "", "", ...[...chart.children].map((part) => part.cloneNode(true))));
  }
  view.printing = false;
  all.forEach((row) => delete row.indent);
  if (all.length < count) pages.push(element("p", "quiet", `These are ${all.length} of ${count.toLocaleString("en-GB")} rows: the main phases and the critical tasks. The workbook lists them all.`));
  filter();
  byId("printed").replaceChildren(...pages);
});
addEventListener("afterprint", () => byId("printed").replaceChildren());
filter();
