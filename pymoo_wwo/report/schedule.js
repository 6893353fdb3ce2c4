// From the page's data to schedules. Nothing here touches the document.
"use strict";

const ROUND_OFF = 1e-10;

function unpack(text, ArrayType) {
  return new ArrayType(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function sum(items, value) {
  return items.reduce((total, item) => total + value(item), 0);
}

class Shop {
  constructor(data) {
    Object.assign(this, data);
    this.duration = unpack(data.duration, Float64Array);
    this.energy = unpack(data.energy, Float64Array);
    // A large shop's page holds only some of the front's schedules.
    this.stored = Object.keys(data.schedules).map(Number);
  }

  schedule(index) {
    const levels = unpack(this.schedules[index].level, Uint16Array);
    const starts = unpack(this.schedules[index].start, Float64Array);
    const operations = Array.from(starts, (start, i) => this.operation(i, levels[i], start));
    const idlePeriods = this.idlePeriods(operations);
    const [energy, makespan] = this.front[index];
    const processing = sum(operations, (operation) => operation.energy);
    const idle = sum(idlePeriods, (period) => period.energy);
    return { index, operations, idlePeriods, energy, makespan, processing, idle };
  }

  operation(i, level, start) {
    const names = this.levelNames[this.levelSet[i]];
    const durations = this.duration.subarray(i * this.width, i * this.width + names.length);
    const slower = durations.filter((duration) => duration > durations[level]).length;
    const machine = this.machine[i];
    return {
      job: this.job[i],
      name: this.operationNames[i],
      machine,
      level: names[level],
      speed: this.speeds ? this.speeds[machine][level] : null,
      pace: slower / Math.max(names.length - 1, 1),
      start,
      end: start + durations[level],
      energy: this.energy[i * this.width + level],
    };
  }

  idlePeriods(operations) {
    const free = this.machineNames.map(() => (this.idleFromStart ? 0 : Infinity));
    const periods = [];
    const busy = operations.filter(({ start, end }) => end > start);
    for (const { machine, start, end } of busy.sort((a, b) => a.start - b.start)) {
      if (start > free[machine] * (1 + ROUND_OFF)) {
        const energy = (start - free[machine]) * this.idlePower[machine];
        periods.push({ machine, start: free[machine], end: start, energy });
      }
      free[machine] = end;
    }
    return periods;
  }

  // The same table as save_schedule writes, so `pymoo-wwo check` reads it.
  csv(schedule) {
    const rows = schedule.operations.map((o) => [
      this.jobNames[o.job], o.name, this.machineNames[o.machine], o.level, o.speed,
      o.start, o.end, o.energy,
    ]);
    const text = [this.columns, ...rows].map((row) => row.map(csvCell).join(",") + "\r\n").join("");
    return /[^\x00-\x7f]/.test(text) ? "\ufeff" + text : text;
  }
}

function csvCell(value) {
  if (typeof value !== "string") return value === null ? "" : Number(value.toPrecision(14));
  const text = /^ *[=+\-@\t\r]/.test(value) ? "'" + value : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// The total power of some stretches of time, as [time, power from then on] steps.
function powerSteps(stretches) {
  const changes = stretches
    .filter(({ start, end }) => end > start)
    .flatMap(({ start, end, energy }) => [
      [start, energy / (end - start)],
      [end, -energy / (end - start)],
    ])
    .sort((a, b) => a[0] - b[0]);
  const steps = [[0, 0]];
  for (const [time, change] of changes) {
    if (time > steps.at(-1)[0] * (1 + ROUND_OFF)) steps.push([time, steps.at(-1)[1]]);
    steps.at(-1)[1] += change;
  }
  return steps;
}
