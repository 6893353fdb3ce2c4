// The lines of text for what lies under the pointer in the Gantt chart.

const STOPS = { machine: "downtime", worker: "off duty" };

function fromTo(shop, { start, end }) {
  return `From ${shop.moment(start)} to ${shop.moment(end)}`;
}

function describeDue(shop, schedule, job) {
  const by = schedule.lateBy.get(job);
  return `Due ${shop.moment(shop.due[job])}` + (by === undefined ? "" : `, late by ${by}`);
}

function describePeriod(shop, schedule, kind, period) {
  const operation = schedule.operations[period.operation];
  if (kind === "work") return describeOperation(shop, schedule, operation);
  if (kind === "pause" || kind === "no worker") {
    const why = kind === "pause" ? "Paused" : "Paused while its worker is off duty";
    return [`${why}, until ${shop.moment(period.end)}`, ...describeOperation(shop, schedule, operation)];
  }
  const what = kind === "setup" ? `set-up for job ${shop.jobNames[operation.job]}` : kind;
  const setters = kind === "setup" && operation.setters && `Set up by ${operation.setters}`;
  const machine = operation?.machine ?? period.row;
  return [`Machine ${shop.machineNames[machine]}: ${what}`, fromTo(shop, period), setters].filter(Boolean);
}

function describeOperation(shop, schedule, operation) {
  const details = (columns, i) => columns.map(([heading, cells]) => cells[i] && `${heading}: ${cells[i]}`);
  return [
    `Job ${shop.jobNames[operation.job]}, operation ${operation.name}`,
    ...details(shop.jobDetails, operation.job),
    ...details(shop.operationDetails, operation.number),
    `Machine ${shop.machineNames[operation.machine]}`,
    operation.workers && `Worker: ${operation.workers}`,
    operation.tools && `Tools: ${operation.tools}`,
    operation.speed && `Speed: ${operation.speed}`,
    operation.setup !== undefined && `Set-up from ${shop.moment(operation.setup)}`,
    fromTo(shop, operation),
    `Energy ${shop.text("energy", operation.energy)}`,
    operation.cost !== undefined && `Cost ${shop.text("cost", operation.cost)}`,
    operation.job in shop.due && describeDue(shop, schedule, operation.job),
    operation.isKept && "Kept from the earlier plan",
  ].filter(Boolean);
}
