// The three charts. They are drawn on canvas, which copes with any number of bars.

const PROCESSING = "#1f77b4";
const IDLE = "#404040";
const FONT = "12px system-ui, sans-serif";
const MARGIN = { left: 110, right: 24, top: 10, bottom: 40 };

function figure(value) {
  const digits = Math.abs(value) >= 1e5 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 6 };
  return (value + 0).toLocaleString("en-US", digits);
}

function jobColour(shop, job) {
  return shop.colours[job % shop.colours.length];
}

function ticks([low, high], count) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = unit * [1, 2, 5, 10].find((factor) => (high - low) / (unit * factor) <= count);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function padded(a, b) {
  const room = 0.04 * (Math.abs(b - a) || Math.abs(a) || 1);
  return [Math.min(a, b) - room, Math.max(a, b) + room];
}

// A cleared canvas with scales from data to pixels.
class Chart {
  constructor(canvas, height, xRange, yRange) {
    canvas.style.height = `${height}px`;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    this.pen = canvas.getContext("2d");
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(this.pen, { font: FONT, textBaseline: "middle" });
    Object.assign(this, { xRange, yRange });
    this.right = canvas.clientWidth - MARGIN.right;
    this.bottom = height - MARGIN.bottom;
  }

  x(value) {
    const [low, high] = this.xRange;
    return MARGIN.left + ((value - low) / (high - low)) * (this.right - MARGIN.left);
  }

  y(value) {
    const [low, high] = this.yRange;
    return this.bottom - ((value - low) / (high - low)) * (this.bottom - MARGIN.top);
  }

  box(colour, ...edges) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(...edges);
  }

  dot(colour, x, y, radius) {
    this.pen.fillStyle = colour;
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
  }

  text(words, x, y, textAlign, fillStyle = "#444") {
    Object.assign(this.pen, { textAlign, fillStyle });
    this.pen.fillText(words, x, y);
  }

  fits(words, width) {
    return this.pen.measureText(words).width <= width;
  }

  xAxis(title) {
    for (const tick of ticks(this.xRange, Math.max((this.right - MARGIN.left) / 70, 2))) {
      this.box("#e8e8e8", this.x(tick), MARGIN.top, 1, this.bottom - MARGIN.top);
      this.text(figure(tick), this.x(tick), this.bottom + 12, "center");
    }
    this.text(title, (MARGIN.left + this.right) / 2, this.bottom + 30, "center");
  }

  yAxis(title) {
    for (const tick of ticks(this.yRange, 6)) {
      this.box("#e8e8e8", MARGIN.left, this.y(tick), this.right - MARGIN.left, 1);
      this.text(figure(tick), MARGIN.left - 8, this.y(tick), "right");
    }
    this.pen.save();
    this.pen.rotate(-Math.PI / 2);
    this.text(title, -(MARGIN.top + this.bottom) / 2, 14, "center");
    this.pen.restore();
  }
}

// Returns a function from a pixel to the nearest stored schedule.
function drawFront(canvas, shop, current) {
  const [first, last] = [shop.front[0], shop.front.at(-1)];
  const chart = new Chart(canvas, 300, padded(first[1], last[1]), padded(first[0], last[0]));
  chart.xAxis("makespan");
  chart.yAxis("energy");
  const pixels = shop.front.map(([energy, makespan]) => [chart.x(makespan), chart.y(energy)]);
  for (const pixel of pixels) chart.dot("#c4c4c4", ...pixel, 1.5);
  for (const i of shop.stored) chart.dot(PROCESSING, ...pixels[i], shop.stored.length > 150 ? 2 : 3.5);
  chart.dot("#fff", ...pixels[current], 8);
  chart.dot("#d62728", ...pixels[current], 6);
  return (x, y) => {
    const distance = (i) => Math.hypot(pixels[i][0] - x, pixels[i][1] - y);
    return shop.stored.reduce((best, i) => (distance(i) < distance(best) ? i : best));
  };
}

// Returns a function from a pixel to the operation under it, if any.
function drawGantt(canvas, shop, schedule) {
  const rows = shop.machineNames.length;
  const rowHeight = Math.min(Math.max(500 / rows, 12), 36, 4000 / rows);
  const height = rows * rowHeight + MARGIN.top + MARGIN.bottom;
  const chart = new Chart(canvas, height, [0, schedule.makespan || 1], [rows - 0.5, -0.5]);
  chart.xAxis("time");
  for (let row = 0; row < rows; row += Math.ceil(12 / rowHeight)) {
    let name = shop.machineNames[row].slice(0, 40);
    while (!chart.fits(name, MARGIN.left - 10)) name = name.slice(0, -2) + "…";
    chart.text(name, MARGIN.left - 8, chart.y(row), "right");
  }
  const bar = (colour, { machine, start, end }, share) => {
    const width = chart.x(end) - chart.x(start);
    const top = chart.y(machine) - (share * rowHeight) / 2;
    chart.box(colour, chart.x(start), top, width > 4 ? width - 1 : width, share * rowHeight);
    return width;
  };
  for (const period of schedule.idlePeriods) bar(IDLE, period, 0.1);
  for (const operation of schedule.operations) {
    const [red, green, blue] = jobColour(shop, operation.job);
    const width = bar(`rgb(${red},${green},${blue})`, operation, 0.4 + 0.5 * operation.pace);
    const name = shop.jobNames[operation.job];
    if (rowHeight >= 28 && chart.fits(name, width - 4)) {
      const ink = 0.3 * red + 0.6 * green + 0.1 * blue < 140 ? "#fff" : "#000";
      chart.text(name, chart.x(operation.start) + width / 2, chart.y(operation.machine), "center", ink);
    }
  }
  return (x, y) => schedule.operations.find(({ machine, start, end }) =>
    Math.abs(chart.y(machine) - y) <= rowHeight / 2 && chart.x(start) <= x && x <= chart.x(end));
}

function drawPower(canvas, schedule) {
  const total = powerSteps([...schedule.operations, ...schedule.idlePeriods]);
  const peak = total.reduce((most, [, power]) => Math.max(most, power), 0);
  const chart = new Chart(canvas, 200, [0, schedule.makespan || 1], [0, 1.05 * peak || 1]);
  chart.xAxis("time");
  chart.yAxis("power");
  for (const [colour, steps] of [[PROCESSING, total], [IDLE, powerSteps(schedule.idlePeriods)]]) {
    chart.pen.beginPath();
    let y = chart.y(0);
    for (const [time, power] of steps) {
      chart.pen.lineTo(chart.x(time), y);
      y = chart.y(power);
      chart.pen.lineTo(chart.x(time), y);
    }
    chart.pen.fillStyle = colour;
    chart.pen.fill();
  }
}
