// The Gantt chart. `describe` gives the lines of text for what lies under a pixel.

const LANE = 14; // pixels for each lane of due dates
const NAMED_ROW = 24; // pixels that a row needs for the names of its jobs
const NAMED_WIDTH = 700; // pixels that the whole schedule needs for the names of its due dates

class Gantt extends Chart {
  constructor(canvas, shop, schedule, view) {
    const rows = shop.machineNames.length;
    const isClose = view[1] - view[0] < schedule.horizon / 6;
    const rowHeight = Math.min(Math.max(500 / rows, isClose ? NAMED_ROW : 12), 36, 4000 / rows);
    const strip = shop.lanes * LANE;
    super(canvas, rows * rowHeight + strip, shop.clock ? 36 : 22, view, [rows - 0.5, -0.5 - strip / rowHeight]);
    Object.assign(this, { shop, schedule, rowHeight });
    this.drawDowntime();
    this.xAxis("", shop.clock);
    this.nameMachines();
    this.clip();
    this.drawSurroundings();
    this.drawWork();
    this.drawDues();
    drawMoments(this, shop);
  }

  visible(periods) {
    return periods.filter(({ start, end }) => end >= this.xRange[0] && start <= this.xRange[1]);
  }

  // The left edge and the width, in pixels, of the part of a stretch that is in view.
  span(start, end) {
    const left = Math.max(this.x(start), MARGIN.left);
    return [left, Math.max(Math.min(this.x(end), this.right) - left, 0)];
  }

  bar(colour, { machine, start, end }, share, gap = 0) {
    const [left, width] = this.span(start, end);
    const top = this.y(machine) - (share * this.rowHeight) / 2;
    this.box(colour, left, top, width > 4 ? width - gap : width, share * this.rowHeight);
  }

  nameMachines() {
    const names = this.shop.machineNames;
    for (let row = 0; row < names.length; row += Math.ceil(12 / this.rowHeight)) {
      let name = names[row].slice(0, 40);
      while (!this.fits(name, MARGIN.left - 10)) name = name.slice(0, -2) + "…";
      this.text(name, MARGIN.left - 8, this.y(row), "right");
    }
  }

  drawDowntime() {
    for (const [first, last, calendar] of this.shop.downtime) {
      for (const [start, end] of this.shop.calendars[calendar]) {
        this.bar(this.shop.colours.downtime, { machine: (first + last) / 2, start, end }, last - first + 1);
      }
    }
  }

  drawSurroundings() {
    for (const [kind, [, colour, first, last]] of Object.entries(this.shop.looks)) {
      for (const period of this.visible(this.schedule.layers[kind])) {
        if (first === last) this.bar(colour, period, first);
        else this.wedge(colour, period, first, last);
      }
    }
    for (const pause of this.visible(this.schedule.layers.pause)) {
      this.bar(this.shop.jobColour(this.shop.job[pause.operation]), pause, 0.06);
    }
  }

  wedge(colour, { machine, start, end }, first, last) {
    const corners = [[start, -first], [end, -last], [end, last], [start, first]];
    this.shape(corners.map(([time, share]) => [this.x(time), this.y(machine + share / 2)]), colour);
  }

  drawWork() {
    const { shop, schedule } = this;
    const hatch = this.pen.createPattern(hatchTile(), "repeat");
    for (const piece of this.visible(schedule.layers.work)) {
      const { job, height, isKept } = schedule.operations[piece.operation];
      this.bar(shop.jobColour(job), piece, height, 1);
      if (isKept) this.bar(hatch, piece, height, 1);
      if (schedule.lateBy.has(job)) {
        this.bar(shop.colours.late, { ...piece, machine: piece.machine + height / 2 + 0.07 }, 0.08, 1);
      }
      const [left, width] = this.span(piece.start, piece.end);
      if (this.rowHeight >= NAMED_ROW && width > 8 && this.fits(shop.jobNames[job], width - 3)) {
        this.text(shop.jobNames[job], left + width / 2, this.y(piece.machine), "center", shop.jobInk(job));
      }
    }
  }

  drawDues() {
    const hasRoom = this.x(this.schedule.horizon) - this.x(0) >= NAMED_WIDTH;
    for (const [job, due, until, lane, nameSide] of this.schedule.dues) {
      const [x, y] = [this.x(due), this.laneMiddle(lane)];
      const [left, width] = this.span(due, until);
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

  describe(x, y) {
    const { shop, schedule } = this;
    const time = this.valueAt(x);
    const machine = Math.floor((y - this.y(-0.5)) / this.rowHeight);
    const isHere = (period) => period.machine === machine && period.start <= time && time <= period.end;
    for (const [kind, periods] of Object.entries(schedule.layers)) {
      const period = periods.find(isHere);
      if (!period) continue;
      const operation = schedule.operations[period.operation];
      if (kind === "work" || kind === "pause") return describeOperation(shop, schedule, operation);
      const what = kind === "setup" ? `set-up for job ${shop.jobNames[operation.job]}` : kind;
      return [`Machine ${shop.machineNames[machine]}: ${what}`, fromTo(shop, period)];
    }
    const band = shop.downtime.find(([first, last]) => first <= machine && machine <= last);
    const stop = shop.calendars[band?.[2]]?.find(([start, end]) => start <= time && time <= end);
    if (stop) return [`Machine ${shop.machineNames[machine]}: downtime`, `From ${shop.moment(stop[0])}`];
    const mark = schedule.dues.find(([, due, until, lane]) =>
      Math.abs(this.laneMiddle(lane) - y) <= LANE / 2 && this.x(due) - 6 <= x && x <= this.x(until) + 6);
    return mark ? [`Job ${shop.jobNames[mark[0]]}`, describeDue(shop, schedule, mark[0])] : [];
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

function fromTo(shop, { start, end }) {
  return `From ${shop.moment(start)} to ${shop.moment(end)}`;
}

function describeDue(shop, schedule, job) {
  const by = schedule.lateBy.get(job);
  return `Due ${shop.moment(shop.due[job])}` + (by === undefined ? "" : `, late by ${by}`);
}

function describeOperation(shop, schedule, operation) {
  return [
    `Job ${shop.jobNames[operation.job]}, operation ${operation.name}`,
    `Machine ${shop.machineNames[operation.machine]}`,
    operation.speed && `Speed: ${operation.speed}`,
    operation.setup !== undefined && `Set-up from ${shop.moment(operation.setup)}`,
    fromTo(shop, operation),
    `Energy ${shop.text("energy", operation.energy)}`,
    operation.cost !== undefined && `Cost ${shop.text("cost", operation.cost)}`,
    operation.job in shop.due && describeDue(shop, schedule, operation.job),
    operation.isKept && "Kept from the earlier plan",
  ].filter(Boolean);
}
