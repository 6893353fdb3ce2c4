// What runs below the Gantt chart: the price, the carbon intensity, the site's load and the power.

const DOTS = [2, 3];

class Curve extends Chart {
  constructor(canvas, shop, axis, name, times, values, isLast, height = isLast ? 140 : 110) {
    const [low, high] = extent([0, ...values]);
    const below = isLast ? (shop.clock ? 54 : 40) : 4;
    super(canvas, height, below, axis.view, [1.05 * low, 1.05 * high || (low ? 0 : 1)], axis.folding);
    Object.assign(this, { shop, name, times, values });
    this.yAxis(shop.measures[name]);
    this.xAxis(shop.timeLabel, shop.clock);
    this.clip();
  }

  area(colour, values) {
    const corners = stairs(this, this.times, values);
    if (corners.length === 0) return;
    this.shape([[corners[0][0], this.y(0)], ...corners, [corners.at(-1)[0], this.y(0)]], colour);
  }

  // The folds hide the curves, which they would squash.
  finish() {
    this.drawFolds(this.shop.colours.fold);
    drawMoments(this, this.shop);
    return this;
  }

  describe(x) {
    const time = this.valueAt(x);
    const value = this.values[this.times.findLastIndex((from) => from <= time)];
    if (value === undefined) return [];
    return [this.shop.moment(time), `${this.shop.measures[this.name].name} ${this.shop.text(this.name, value)}`];
  }
}

function drawRate(canvas, shop, axis, name) {
  const { times, values, knownUntil } = shop.rates[name];
  const chart = new Curve(canvas, shop, axis, name, times, values, false);
  chart.area(`${shop.colours[name]}26`, values);
  chart.shape(stairs(chart, times, values), null, shop.colours[name]);
  if (knownUntil !== null) {
    chart.rule(knownUntil, shop.colours[name], DOTS);
    chart.text("no data", Math.max(chart.x(knownUntil), MARGIN.left) + 6, 40, "left");
  }
  return chart.finish();
}

// Each part's curve lies on those before it, so the last is the total.
function drawPower(canvas, shop, axis, { times, stacked }) {
  const parts = Object.entries(stacked).reverse();
  const chart = new Curve(canvas, shop, axis, "power", times, parts[0][1], true);
  for (const [part, values] of parts) chart.area(shop.colours[part], values);
  return chart.finish();
}

// The site's load by metering interval. Python has stacked the machines on the base load, and put export below zero.
class SiteLoad extends Curve {
  constructor(canvas, shop, axis, { times, curves, billedPeak }) {
    const values = [...Object.values(curves).flat(), billedPeak ?? 0];
    super(canvas, shop, axis, "power", times, values, false, 190);
    Object.assign(this, { curves, billedPeak });
    for (const [name, steps] of Object.entries(curves)) {
      if (shop.siteAreas.includes(name)) this.area(shop.colours[name], steps);
      else this.line(stairs(this, times, steps), shop.colours[name], name === "cap" ? DASHES : []);
    }
    if (billedPeak !== null) this.line(stairs(this, axis.view, [billedPeak]), shop.colours["billed peak"], DOTS);
    this.finish();
  }

  describe(x) {
    const { shop, times } = this;
    const i = times.findLastIndex((from) => from <= this.valueAt(x));
    if (i < 0 || i === times.length - 1) return [];
    const at = Object.fromEntries(Object.entries(this.curves).map(([name, steps]) => [name, steps[i]]));
    at.machines -= at["base load"] ?? 0;
    if (at.export) at.export = -at.export;
    if (this.billedPeak !== null) at["billed peak"] = this.billedPeak;
    const amounts = Object.entries(at).map(([name, value]) => `${name} ${shop.text("power", value)}`);
    return [fromTo(shop, { start: times[i], end: times[i + 1] }), ...amounts, shop.words.means];
  }
}
