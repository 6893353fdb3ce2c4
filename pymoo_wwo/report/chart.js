// A canvas with axes. Canvas copes with any number of bars.

const FONT = "12px system-ui, sans-serif";
const MARGIN = { top: 10 }; // `fitMargins` adds the sides
const TICK_ROOM = 75; // pixels
const GRID = "rgba(0, 0, 0, 0.09)";

function fitMargins() {
  Object.assign(MARGIN, innerWidth > 700 ? { left: 110, right: 30 } : { left: 76, right: 16 });
}

function ticks([low, high], count) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = unit * [1, 2, 5, 10, 20].find((factor) => (high - low) / (unit * factor) <= count);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

function padded(values) {
  const [low, high] = extent(values);
  const room = 0.04 * (high - low || Math.abs(low) || 1);
  return [low - room, high + room];
}

// Clears a canvas, and scales from data to pixels. `below` is the room under the plot.
class Chart {
  constructor(canvas, height, below, xRange, yRange, folding = UNFOLDED) {
    const sharpness = Math.max(devicePixelRatio, height < 1500 ? 2 : 1); // for paper too
    const width = canvas.clientWidth;
    canvas.width = width * sharpness;
    canvas.height = (MARGIN.top + height + below) * sharpness;
    this.pen = canvas.getContext("2d");
    this.pen.scale(sharpness, sharpness);
    Object.assign(this.pen, { font: FONT, textBaseline: "middle" });
    Object.assign(this, { xRange, yRange, height, width: width - MARGIN.left - MARGIN.right });
    Object.assign(this, { right: width - MARGIN.right, bottom: MARGIN.top + height });
    Object.assign(this, { folding, positions: xRange.map((end) => folding.position(end)) });
  }

  x(value) {
    const [low, high] = this.positions;
    return MARGIN.left + ((this.folding.position(value) - low) / (high - low)) * this.width;
  }

  y(value) {
    const [low, high] = this.yRange;
    return this.bottom - ((value - low) / (high - low)) * this.height;
  }

  valueAt(x) {
    const [low, high] = this.positions;
    return this.folding.time(low + ((x - MARGIN.left) / this.width) * (high - low));
  }

  // The left edge and the width, in pixels, of the part of a stretch that is in view.
  span(start, end) {
    const left = Math.max(this.x(start), MARGIN.left);
    return [left, Math.max(Math.min(this.x(end), this.right) - left, 0)];
  }

  drawFolds(colour) {
    for (const [left, width] of this.folding.folds.map((fold) => this.span(...fold))) {
      this.box(colour, left, MARGIN.top, width, this.height);
    }
  }

  // All that is drawn from here on stays between the axes.
  clip() {
    this.pen.beginPath();
    this.pen.rect(MARGIN.left, 0, this.width, this.bottom + 1);
    this.pen.clip();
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

  shape(points, fillStyle, strokeStyle) {
    this.pen.beginPath();
    for (const point of points) this.pen.lineTo(...point);
    if (fillStyle) Object.assign(this.pen, { fillStyle }).fill();
    if (strokeStyle) Object.assign(this.pen, { strokeStyle }).stroke();
  }

  line(points, colour, dashes = []) {
    this.pen.setLineDash(dashes);
    this.pen.lineWidth = 1.5;
    this.shape(points, null, colour);
    this.pen.lineWidth = 1;
    this.pen.setLineDash([]);
  }

  // A vertical line at a value.
  rule(value, colour, dashes) {
    this.line([[this.x(value), 0], [this.x(value), this.bottom]], colour, dashes);
  }

  text(words, x, y, textAlign, fillStyle = "#444") {
    Object.assign(this.pen, { textAlign, fillStyle });
    this.pen.fillText(words, x, y);
  }

  fits(words, width) {
    return this.pen.measureText(words).width <= width;
  }

  // Round values. On a folded axis, the times at which work goes on again have the first claim to room.
  xTicks(clock) {
    const [[low, high], [first, last]] = [this.xRange, this.positions];
    const count = Math.max(this.width / TICK_ROOM, 2) * ((high - low) / (last - first));
    const round = clock?.ticks(this.xRange, count) ?? ticks(this.xRange, count);
    if (this.folding.folds.length === 0) return round;
    const resumed = [0, ...this.folding.folds.map(([, end]) => end)].filter((end) => low <= end && end < high);
    const chosen = [];
    for (const tick of [...resumed, ...round.filter((time) => !this.folding.hides(time))]) {
      if (chosen.every((other) => Math.abs(this.x(tick) - this.x(other)) >= 0.9 * TICK_ROOM)) chosen.push(tick);
    }
    return chosen.sort((a, b) => a - b);
  }

  xAxis(title, clock) {
    const values = this.xTicks(clock);
    for (const [tick, ...lines] of clock?.labelled(values) ?? values.map((value) => [value, figure(value)])) {
      this.box(GRID, this.x(tick), MARGIN.top, 1, this.height);
      lines.forEach((line, i) => this.text(line, this.x(tick), this.bottom + 12 + 14 * i, "center"));
    }
    this.text(title, MARGIN.left + this.width / 2, this.bottom + (clock ? 44 : 30), "center");
  }

  yAxis({ label, factor }) {
    for (const tick of ticks(this.yRange.map((end) => end * factor), this.height / 30)) {
      this.box(GRID, MARGIN.left, this.y(tick / factor), this.width, 1);
      this.text(figure(tick), MARGIN.left - 8, this.y(tick / factor), "right");
    }
    this.pen.save();
    this.pen.rotate(-Math.PI / 2);
    this.text(label, -(MARGIN.top + this.bottom) / 2, 14, "center");
    this.pen.restore();
  }
}

// The corners of a step curve: values[i] holds from times[i] to the next.
function stairs(chart, times, values) {
  const [low, high] = chart.xRange;
  const corners = [];
  for (let i = 0; i < times.length - 1; i++) {
    if (times[i + 1] < low || times[i] > high) continue;
    const y = chart.y(values[i]);
    corners.push([chart.x(Math.max(times[i], low)), y], [chart.x(Math.min(times[i + 1], high)), y]);
  }
  return corners;
}
