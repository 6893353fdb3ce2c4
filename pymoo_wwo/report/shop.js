// The page's data as objects. Python has worked out every time and amount; this only looks them up.
"use strict";

const MOST_JOBS_NAMED = 12;

function figure(value) {
  const digits = Math.abs(value) >= 1e5 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 6 };
  return (value + 0).toLocaleString("en-US", digits);
}

// A large page's data is packed with gzip.
async function unpack(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// From an object of columns to a list of objects.
function records(columns) {
  const names = Object.keys(columns);
  return (columns[names[0]] ?? []).map((_, i) => {
    const record = {};
    for (const name of names) record[name] = columns[name][i];
    return record;
  });
}

class Shop {
  constructor(data) {
    Object.assign(this, data);
    this.kept = new Set(data.kept);
    this.clock = data.clock && new Clock(data.clock);
    // A large shop's page holds only some of the front's schedules.
    this.stored = Object.keys(data.schedules).map(Number);
  }

  schedule(index) {
    const stored = this.schedules[index];
    const layers = Object.entries(stored.layers).map(([kind, columns]) => [kind, records(columns)]);
    const schedule = { ...stored, index, layers: Object.fromEntries(layers) };
    schedule.lateBy = new Map(stored.late);
    schedule.operations = records(stored.operations).map((operation, i) => Object.assign(operation, {
      job: this.job[i], number: i, name: this.operationNames[i], isKept: this.kept.has(i), pauses: -1,
    }));
    for (const { operation, row: machine, start, end } of schedule.layers.work) {
      const whole = schedule.operations[operation];
      Object.assign(whole, { machine, start: whole.start ?? start, end, pauses: whole.pauses + 1 });
    }
    for (const { operation, start, end } of schedule.layers.setup) {
      const whole = schedule.operations[operation];
      Object.assign(whole, { setup: whole.setup ?? start, setupEnd: end });
    }
    schedule.jobs = this.jobNames.map(() => ({ start: Infinity, end: -Infinity }));
    for (const { job, start, end } of schedule.operations) {
      schedule.jobs[job] = { start: Math.min(schedule.jobs[job].start, start), end: Math.max(schedule.jobs[job].end, end) };
    }
    return Object.assign(schedule, { workerBars: records(stored.workerBars), folding: new Folding(stored.folding) });
  }

  // A job, and then all that feed it, directly or through others.
  withFeeders(job) {
    const found = new Set();
    const unseen = [job];
    while (unseen.length) {
      const next = unseen.pop();
      if (!found.has(next)) unseen.push(...(this.feeders[next] ?? []).toReversed());
      found.add(next);
    }
    return found;
  }

  jobList(jobs) {
    const more = jobs.length > MOST_JOBS_NAMED ? ` and ${figure(jobs.length - MOST_JOBS_NAMED)} more` : "";
    return jobs.slice(0, MOST_JOBS_NAMED).map((job) => this.jobNames[job]).join(", ") + more;
  }

  // One of the shop's numbers, in the unit that people read.
  text(measure, value) {
    const { factor, unit } = this.measures[measure];
    return `${figure(value * factor)} ${unit}`.trim();
  }

  moment(time) {
    return this.clock ? this.clock.text(time) : this.text("time", time);
  }

  jobColour(job) {
    return `rgb(${this.jobColours[job % this.jobColours.length]})`;
  }

  jobInk(job) {
    const [red, green, blue] = this.jobColours[job % this.jobColours.length];
    return 0.3 * red + 0.6 * green + 0.1 * blue < 140 ? "#fff" : "#000";
  }
}
