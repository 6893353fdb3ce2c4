// The page's text: figures, keys, late jobs and work lists. Names only ever go in as text nodes.

const MOST_LATE_JOBS = 200;
const SWITCHING = { "switching on": "Switch on", "switching off": "Switch off" };

function make(tag, children = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

// Each cell carries its heading, which a narrow screen shows beside it.
function table(header, rows) {
  const cell = (tag, text, column) => {
    const made = make(tag, text === "" ? [] : [text]);
    made.dataset.heading = header[column];
    return made;
  };
  const row = (tag) => (cells) => make("tr", cells.map((text, column) => cell(tag, text, column)));
  const parts = [make("thead", [row("th")(header)]), make("tbody", rows.map(row("td")))];
  return make("table", parts, { className: "list" });
}

function swatch(background, className = "") {
  const made = make("i", [], { className });
  made.style.backgroundColor = background;
  return made;
}

function figureRows(shop, schedule) {
  return schedule.figures.map(([id, label, value, change]) => {
    const heading = id in shop.colours ? [swatch(shop.colours[id]), label] : [label];
    const cells = [make("th", heading), make("td", [value], { id }), make("td", [change], { id: `${id}-change` })];
    return make("tr", cells, { className: shop.objectives.includes(id) ? "objective" : "" });
  });
}

function jobKey(shop) {
  if (shop.jobNames.length > shop.jobColours.length) return [];
  return shop.jobNames.map((name, job) => make("span", [swatch(shop.jobColour(job)), name]));
}

// What else the chart shows of this schedule.
function chartKey(shop, schedule) {
  const key = new Map();
  for (const [kind, [name, colour, first, last]] of Object.entries(shop.looks)) {
    if (schedule.layers[kind].length) key.set(name, swatch(colour, first + last < 0.3 ? "line" : ""));
  }
  if (schedule.layers.pause.length) key.set("pause (job's colour)", swatch("#888", "line thin"));
  if (shop.downtime.length) key.set("downtime", swatch(shop.colours.downtime));
  if (shop.kept.size) key.set("kept", swatch("#fff", "hatched"));
  if (schedule.dues.length) key.set("due date", "▽ ");
  if (schedule.late.length) key.set("late job", swatch(shop.colours.late, "line"));
  if (shop.now !== null) key.set(`now: ${shop.moment(shop.now)}`, swatch(shop.colours.now, "upright"));
  if (shop.deadlineTime !== null) key.set(`deadline: ${shop.moment(shop.deadlineTime)}`, "╎ ");
  return [...key].map(([name, sign]) => make("span", [sign, name]));
}

function lateJobs(shop, { late }) {
  if (late.length === 0) return [make("p", ["Every job is on time."])];
  const rows = late.slice(0, MOST_LATE_JOBS).map(([job, due, end, by]) =>
    [shop.jobNames[job], shop.moment(due), shop.moment(end), by]);
  const more = late.length > rows.length ? [make("p", [`And ${figure(late.length - rows.length)} more.`])] : [];
  return [table(["Job", "Due", "Ends", "Late by"], rows), ...more];
}

function workLists(shop, schedule, machines) {
  const header = ["Job", "Operation", "Speed", "Set-up from", "Start", "End", "Notes"];
  const isNeeded = {
    Speed: schedule.operations.some((operation) => operation.speed),
    "Set-up from": schedule.layers.setup.length > 0,
  };
  const shown = (cells) => cells.filter((_, column) => isNeeded[header[column]] ?? true);
  const tasks = shop.machineNames.map(() => []);
  for (const task of [...schedule.switches, ...schedule.operations]) tasks[task.machine].push(task);
  return machines.map((machine) => {
    const ordered = tasks[machine].sort((a, b) => a.start - b.start || a.end - b.end);
    const rows = ordered.map((task) => shown(workRow(shop, schedule, task)));
    const source = make("small", [` ${shop.name}, schedule ${schedule.index + 1}`]);
    const list = rows.length ? table(shown(header), rows) : make("p", ["No work."]);
    return make("article", [make("h3", [shop.machineNames[machine], source]), list]);
  });
}

function workRow(shop, schedule, task) {
  const times = [shop.moment(task.start), shop.moment(task.end)];
  if (task.kind) return [SWITCHING[task.kind], "", "", "", ...times, ""];
  const notes = [task.isKept && "kept", task.pauses > 0 && "pauses", schedule.lateBy.has(task.job) && "late"];
  const setup = task.setup === undefined ? "" : shop.moment(task.setup);
  return [shop.jobNames[task.job], task.name, task.speed, setup, ...times, notes.filter(Boolean).join(", ")];
}
