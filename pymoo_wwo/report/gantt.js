// The Gantt chart. `describe` gives the lines of text for what lies under a pixel.

const LANE = 14; // pixels for each lane of due dates
const NAMED_ROW = 24; // pixels that a row needs for the names of its jobs
const NAMED_WIDTH = 700; // pixels that the whole schedule needs for the names of its due dates
const PALE = 0.18; // the opacity of the jobs that are not lit

class Gantt extends Chart {
  // `lit` is the set of jobs that stand out, or null.
  constructor(canvas, shop, schedule, axis, rows, lit) {
    const lanes = rows.edges.at(-1);
    const isClose = axis.view[1] - axis.view[0] < schedule.horizon / 6;
    const rowHeight = Math.min(Math.max(500 / lanes, isClose ? NAMED_ROW : 12), 36, 4000 / lanes);
    const dues = axis.folding.folds.length ? schedule.foldedDues : schedule.dues;
    const strip = dues.reduce((most, [, , , lane]) => Math.max(most, lane + 1), 0) * LANE;
    const yRange = [lanes - 0.5, -0.5 - strip / rowHeight];
    super(canvas, lanes * rowHeight + strip, shop.clock ? 36 : 22, axis.view, yRange, axis.folding);
    Object.assign(this, { shop, schedule, rows, lit, dues, rowHeight });
    this.drawDowntime();
    this.drawFolds(shop.colours.fold);
    this.xAxis("", shop.clock);
    this.nameRows();
    this.clip();
    this.drawSurroundings();
    this.drawWork();
    this.drawDues();
    this.fade();
    if (rows.what === "job") this.drawLinks();
    drawMoments(this, shop);
  }

  // What is drawn next is pale if it is of this job, and other jobs are lit.
  fade(job) {
    this.pen.globalAlpha = job === undefined || !this.lit || this.lit.has(job) ? 1 : PALE;
  }

  visible(periods) {
    return periods.filter(({ start, end }) => end >= this.xRange[0] && start <= this.xRange[1]);
  }

  bar(colour, { row, start, end }, share, gap = 0) {
    const [left, width] = this.span(start, end);
    const top = this.y(row) - (share * this.rowHeight) / 2;
    this.box(colour, left, top, width > 4 ? width - gap : width, share * this.rowHeight);
  }

  // Rows are ruled off from each other if any has several lanes.
  nameRows() {
    const { names, edges } = this.rows;
    for (let row = 0; row < names.length; row += Math.ceil(12 / this.rowHeight)) {
      let name = names[row].slice(0, 40);
      while (!this.fits(name, MARGIN.left - 10)) name = name.slice(0, -2) + "…";
      this.text(name, MARGIN.left - 8, this.y((edges[row] + edges[row + 1] - 1) / 2), "right");
      if (row && edges.at(-1) > names.length) this.box("#bbb", 0, this.y(edges[row] - 0.5), this.right, 1);
    }
  }

  drawDowntime() {
    for (const [first, last, calendar] of this.rows.downtime) {
      for (const [start, end] of this.shop.calendars[calendar]) {
        this.bar(this.shop.colours.downtime, { row: (first + last) / 2, start, end }, last - first + 1);
      }
    }
  }

  drawSurroundings() {
    for (const [kind, [, colour, first, last]] of Object.entries(this.shop.looks)) {
      for (const period of this.visible(this.rows.layers[kind])) {
        this.fade(this.shop.job[period.operation] ?? null);
        if (first === last) this.bar(colour, period, first);
        else this.wedge(colour, period, first, last);
      }
    }
    for (const pause of this.visible(this.rows.layers.pause)) {
      this.fade(this.shop.job[pause.operation]);
      this.bar(this.shop.jobColour(this.shop.job[pause.operation]), pause, 0.06);
    }
  }

  wedge(colour, { row, start, end }, first, last) {
    const corners = [[start, -first], [end, -last], [end, last], [start, first]];
    this.shape(corners.map(([time, share]) => [this.x(time), this.y(row + share / 2)]), colour);
  }

  drawWork() {
    const { shop, schedule } = this;
    const hatch = this.pen.createPattern(hatchTile(), "repeat");
    for (const piece of this.visible(this.rows.layers.work)) {
      const { job, machine, height, isKept } = schedule.operations[piece.operation];
      this.fade(job);
      this.bar(shop.jobColour(job), piece, height, 1);
      if (isKept) this.bar(hatch, piece, height, 1);
      if (schedule.lateBy.has(job)) {
        this.bar(shop.colours.late, { ...piece, row: piece.row + height / 2 + 0.07 }, 0.08, 1);
      }
      const [left, width] = this.span(piece.start, piece.end);
      // A frame makes a lit bar easy to find, however thin or pale it is.
      if (this.lit?.has(job)) {
        const tall = height * this.rowHeight;
        Object.assign(this.pen, { strokeStyle: "#000" }).strokeRect(left - 0.5, this.y(piece.row) - tall / 2, width + 1, tall);
      }
      const name = this.rows.what === "job" ? shop.machineNames[machine] : shop.jobNames[job];
      if (this.rowHeight >= NAMED_ROW && width > 8 && this.fits(name, width - 3)) {
        this.text(name, left + width / 2, this.y(piece.row), "center", shop.jobInk(job));
      }
    }
  }

  // From an operation's end to the start of each that follows it in another lane.
  drawLinks() {
    const lanes = new Map(this.rows.layers.work.map(({ operation, row }) => [operation, row]));
    for (const [before, after] of this.shop.arcs) {
      if (!lanes.has(before) || !lanes.has(after) || lanes.get(before) === lanes.get(after)) continue;
      const from = [this.x(this.schedule.operations[before].end), this.y(lanes.get(before))];
      const to = [this.x(this.schedule.operations[after].start), this.y(lanes.get(after))];
      this.shape([from, [to[0], from[1]], to], null, this.shop.colours.link);
    }
  }

  drawDues() {
    const hasRoom = this.x(this.schedule.horizon) - this.x(0) >= NAMED_WIDTH;
    for (const [job, due, until, lane, nameSide] of this.dues) {
      const [x, y] = [this.x(due), this.laneMiddle(lane)];
      const [left, width] = this.span(due, until);
      this.fade(job);
      this.box(this.shop.colours.late, left, y - 1.5, width, 3);
      this.shape([[x - 5, y - 4], [x + 5, y - 4], [x, y + 5], [x - 5, y - 4]], this.shop.jobColour(job), nameSide && "#222");
      const ink = until > due ? this.shop.colours.late : "#222";
      const name = this.shop.jobNames[job].slice(0, 32);
      if (hasRoom && nameSide < 0) this.text(name, x - 7, y, "right", ink);
      if (hasRoom && nameSide > 0) this.text(name, this.x(until) + 7, y, "left", ink);
    }
  }

  laneMiddle(lane) {
    return this.y(-0.5) - (lane + 0.5) * LANE;
  }

  // The period, the stop or the due date under a pixel, and the job that it belongs to.
  find(x, y) {
    const time = this.valueAt(x);
    const lane = Math.floor((y - this.y(-0.5)) / this.rowHeight);
    for (const [kind, periods] of Object.entries(this.rows.layers)) {
      const period = periods.find(({ row, start, end }) => row === lane && start <= time && time <= end);
      if (period) return { kind, period, job: this.shop.job[period.operation] };
    }
    const band = this.rows.downtime.find(([first, last]) => first <= lane && lane <= last);
    const stop = this.shop.calendars[band?.[2]]?.find(([start, end]) => start <= time && time <= end);
    if (stop) return { stop, name: this.rows.names[lastAtMost(this.rows.edges, lane)] };
    const mark = this.dues.find(([, due, until, lane]) =>
      Math.abs(this.laneMiddle(lane) - y) <= LANE / 2 && this.x(due) - 6 <= x && x <= this.x(until) + 6);
    return { job: mark?.[0] };
  }

  describe(x, y) {
    const { shop, schedule } = this;
    const { kind, period, stop, name, job } = this.find(x, y);
    if (period) return describePeriod(shop, schedule, kind, period);
    if (stop) return [`${name}: ${STOPS[this.rows.what]}`, `From ${shop.moment(stop[0])}`];
    return job === undefined ? [] : [`Job ${shop.jobNames[job]}`, describeDue(shop, schedule, job)];
  }
}

function hatchTile() {
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
  const pen = Object.assign(tile.getContext("2d"), { fillStyle: "rgba(0, 0, 0, 0.45)" });
  for (let i = 0; i < 6; i++) pen.fillRect(i, 5 - i, 1, 1);
  return tile;
}

function drawMoments(chart, shop) {
  if (shop.now !== null) chart.rule(shop.now, shop.colours.now);
  if (shop.deadlineTime !== null) chart.rule(shop.deadlineTime, shop.colours.deadline, DASHES);
}
