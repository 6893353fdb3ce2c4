// A schedule's figures, the keys to its charts, and the tables that Python has written out.

function figureRows(shop, schedule) {
  return schedule.figures.map(([id, label, value, change]) => {
    const heading = id in shop.colours ? [swatch(shop.colours[id]), label] : [label];
    const cells = [make("th", heading), make("td", [value], { id }), make("td", [change], { id: `${id}-change` })];
    return make("tr", cells, { className: shop.objectives.includes(id) ? "objective" : "" });
  });
}

function jobKey(shop) {
  if (shop.jobNames.length > shop.jobColours.length) return [];
  return legend(shop.jobNames.map((name, job) => [name, swatch(shop.jobColour(job))]));
}

// What else the chart shows of this schedule.
function chartKey(shop, schedule, { what, layers, downtime }, folding) {
  const key = new Map();
  for (const [kind, [name, colour, first, last]] of Object.entries(shop.looks)) {
    if (layers[kind].length) key.set(name, swatch(colour, first + last < 0.3 ? "line" : ""));
  }
  if (layers.pause.length) key.set("pause (job's colour)", swatch("#888", "line thin"));
  if (downtime.some(([, , calendar]) => shop.calendars[calendar].length)) key.set(STOPS[what], swatch(shop.colours.downtime));
  if (folding.folds.length) key.set("folded away", swatch(shop.colours.fold));
  if (what === "job" && shop.arcs.length) key.set("link", swatch(shop.colours.link, "line thin"));
  if (shop.kept.size) key.set("kept", swatch("#fff", "hatched"));
  if (schedule.dues.length) key.set("due date", "▽ ");
  if (schedule.late.length) key.set("late job", swatch(shop.colours.late, "line"));
  if (shop.now !== null) key.set(`now: ${shop.moment(shop.now)}`, swatch(shop.colours.now, "upright"));
  if (shop.deadlineTime !== null) key.set(`deadline: ${shop.moment(shop.deadlineTime)}`, "╎ ");
  return legend(key);
}

function siteKey(shop, { curves, billedPeak }) {
  const signs = Object.keys(curves).map((name) => [name, swatch(shop.colours[name], shop.siteAreas.includes(name) ? "" : "line thin")]);
  if (billedPeak !== null) signs.push([`billed peak: ${shop.text("power", billedPeak)}`, swatch(shop.colours["billed peak"], "line thin")]);
  return legend(signs);
}

function textTables(schedule) {
  return schedule.tables.map(([title, header, rows, note]) => {
    const lines = rows.length ? [make("div", [table(header, rows, "grid")], { className: "scroll" })] : [];
    return make("section", [make("h2", [title]), ...lines, hint(note)]);
  });
}
