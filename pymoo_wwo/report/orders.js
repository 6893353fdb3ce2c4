// The table of all jobs, which can be searched and sorted, and the account of the chosen one.

const MOST_JOBS_LISTED = 300;
const byName = new Intl.Collator("en", { numeric: true }).compare;

class Orders {
  constructor(shop, onChoose) {
    Object.assign(this, { shop, onChoose, columns: orderColumns(shop), search: "", chosen: null });
    const lateness = this.columns.findIndex(({ heading }) => heading === "Late by");
    this.order = lateness < 0 ? { column: 0, sign: 1 } : { column: lateness, sign: -1 };
  }

  list(schedule = this.schedule) {
    this.schedule = schedule;
    const found = this.found();
    const jobs = found.slice(0, MOST_JOBS_LISTED);
    const rows = jobs.map((job) => this.columns.map(({ text }) => text(job, schedule)));
    const made = table(this.columns.map(({ heading }) => heading), rows, "grid");
    [...made.tHead.rows[0].cells].forEach((cell, column) => this.makeSortable(cell, column));
    [...made.tBodies[0].rows].forEach((row, i) => this.makeChoosable(row, jobs[i]));
    element("order-table").replaceChildren(made);
    const all = this.shop.jobNames.length;
    const counts = [
      `${figure(all)} in all`,
      Object.keys(this.shop.due).length && `${figure(schedule.late.length)} late`,
      found.length < all && `${figure(found.length)} found`,
      jobs.length < found.length && `the first ${jobs.length} listed`,
    ];
    element("order-count").textContent = counts.filter(Boolean).join(", ");
    this.mark(this.chosen);
  }

  mark(chosen) {
    this.chosen = chosen;
    for (const row of element("order-table").querySelectorAll("tbody tr")) {
      const isChosen = Number(row.dataset.job) === chosen;
      row.classList.toggle("chosen", isChosen);
      row.querySelector("button").ariaPressed = isChosen;
    }
    fill("order", chosen === null ? [hint("Choose a job to light it up in the chart, and to see why it is late if it is.")] : this.account());
  }

  // The jobs that have each word of the search in one of their cells, in the chosen order.
  found() {
    const { shop, schedule, columns } = this;
    const words = this.search.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (job) => {
      const line = columns.map(({ text }) => text(job, schedule)).join("\n").toLowerCase();
      return words.every((word) => line.includes(word));
    };
    const { text, value = text } = columns[this.order.column];
    const jobs = [...shop.jobNames.keys()].filter((job) => words.length === 0 || matches(job));
    const keyed = jobs.map((job) => [value(job, schedule) ?? "", job]);
    // Empty cells come last, whichever way the column is sorted.
    const compare = (a, b) => (a === "") - (b === "") || this.order.sign * (typeof a === "number" ? a - b : byName(a, b));
    return keyed.sort(([a], [b]) => compare(a, b)).map(([, job]) => job);
  }

  makeSortable(cell, column) {
    const isCurrent = column === this.order.column;
    if (isCurrent) cell.ariaSort = this.order.sign > 0 ? "ascending" : "descending";
    cell.replaceChildren(make("button", [cell.textContent]));
    cell.onclick = () => {
      this.order = { column, sign: isCurrent ? -this.order.sign : 1 };
      this.list();
      element("order-table").querySelectorAll("th button")[column].focus();
    };
  }

  makeChoosable(row, job) {
    row.dataset.job = job;
    row.classList.toggle("late", this.schedule.lateBy.has(job));
    row.cells[0].replaceChildren(make("button", [swatch(this.shop.jobColour(job)), this.shop.jobNames[job]]));
    row.onclick = () => this.onChoose(job === this.chosen ? null : job);
  }

  account() {
    const { shop, schedule, chosen: job } = this;
    const by = schedule.lateBy.get(job);
    const verdict = by ? ` is late by ${by}` : job in shop.due ? " is on time" : "";
    const feeders = [...shop.withFeeders(job)].slice(1);
    const lines = [
      `Released ${shop.moment(shop.release[job])}, ends ${shop.moment(schedule.jobs[job].end)}.`,
      job in shop.due && `Due ${shop.moment(shop.due[job])}.`,
      feeders.length && `Fed by ${shop.jobList(feeders)}.`,
    ];
    return [make("h3", [`Job ${shop.jobNames[job]}${verdict}`]), hint(lines.filter(Boolean).join(" ")), ...(by ? this.causes() : [])];
  }

  causes() {
    const leadTime = this.schedule.leadTimes[this.chosen];
    if (!leadTime) return [hint("To stay small, this page explains only the jobs that are later than this one.")];
    const [total, parts] = leadTime;
    const rows = parts.map(([kind, name, time, share]) => {
      const bar = swatch(kind === "work" || kind === "setup" ? this.shop.colours.processing : this.shop.colours.switching);
      bar.style.width = `${share}%`;
      return [this.shop.causes[kind].replace("{}", () => name), time, bar];
    });
    const heading = `From release to end${rows.length > 1 ? `, in ${rows.length} parts` : ""}`;
    return [table([heading, total, ""], rows, "grid causes")];
  }
}

// Each column has a heading and a `text` for each job. It is sorted by its `value` if it has one.
function orderColumns(shop) {
  const moments = (heading, value) =>
    ({ heading, value, text: (...job) => (value(...job) === undefined ? "" : shop.moment(value(...job))) });
  const hasDues = Object.keys(shop.due).length > 0;
  return [
    { heading: "Job", text: (job) => shop.jobNames[job] },
    hasDues && {
      heading: "Late by",
      text: (job, schedule) => schedule.lateBy.get(job) ?? (job in shop.due ? "on time" : ""),
      value: (job, schedule) => (job in shop.due ? schedule.jobs[job].end - shop.due[job] : undefined),
    },
    ...shop.jobDetails.map(([heading, cells]) => ({ heading, text: (job) => cells[job] })),
    hasDues && moments("Due", (job) => shop.due[job]),
    moments("Starts", (job, schedule) => schedule.jobs[job].start),
    moments("Ends", (job, schedule) => schedule.jobs[job].end),
    shop.weight && { heading: "Weight", text: (job) => figure(shop.weight[job]), value: (job) => shop.weight[job] },
    Object.keys(shop.feeders).length && { heading: "Fed by", text: (job) => shop.jobList(shop.feeders[job] ?? []) },
  ].filter(Boolean);
}
