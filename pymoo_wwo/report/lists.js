// The work lists: one for each machine, and one for each person or pool.

const SWITCHING = { "switching on": "Switch on", "switching off": "Switch off" };

// Those who have a list: the machines, and then the workers.
function listOwners(shop) {
  return [...shop.machineNames, ...shop.workers.map(({ name }) => name)];
}

// `owners` are positions among `listOwners`. What is over by the time of planning again is left out.
function workLists(shop, schedule, owners) {
  const [names, tasks] = [listOwners(shop), tasksByOwner(shop, schedule)];
  const since = shop.now === null ? "" : `, from ${shop.moment(shop.now)}`;
  return owners.map((owner) => {
    const open = tasks[owner].filter(({ start, end }) => shop.now === null || end > shop.now || start >= shop.now);
    open.sort((a, b) => a.start - b.start || a.end - b.end);
    const columns = workColumns(shop, schedule, owner >= shop.machineNames.length).filter(([, text]) => open.some(text));
    const rows = open.map((task) => columns.map(([, text]) => text(task) ?? ""));
    const source = make("small", [` ${shop.name}, schedule ${schedule.index + 1}${since}`]);
    const list = rows.length ? table(columns.map(([heading]) => heading), rows) : make("p", ["No work."]);
    return make("article", [make("h3", [names[owner], source]), list]);
  });
}

function tasksByOwner(shop, schedule) {
  const tasks = shop.machineNames.map(() => []);
  for (const task of [...schedule.switches, ...schedule.operations]) tasks[task.machine].push(task);
  const duties = new Map(shop.workers.map(({ number }) => [number, new Map()]));
  for (const { owner, kind, operation } of schedule.workerBars) {
    duties.get(owner).set(operation, { ...duties.get(owner).get(operation), [kind]: true });
  }
  const taskOf = ([number, { work, setup }]) => {
    const operation = schedule.operations[number];
    if (work) return { ...operation, setup: setup ? operation.setup : undefined };
    return { ...operation, start: operation.setup, end: operation.setupEnd, setup: undefined, isSetup: true };
  };
  return [...tasks, ...[...duties.values()].map((own) => [...own].map(taskOf))];
}

// Pairs of a heading and a task's text. Each list leaves out the columns that it would not fill.
function workColumns(shop, schedule, isOfWorker) {
  const hasCrewToName = (task) => !task.isSetup && !shop.workers.some(({ name }) => name === task.workers);
  return [
    ["Job", (task) => SWITCHING[task.kind] ?? shop.jobNames[task.job]],
    ["Operation", (task) => task.name],
    ...shop.jobDetails.map(([heading, cells]) => [heading, (task) => cells[task.job]]),
    ...shop.operationDetails.map(([heading, cells]) => [heading, (task) => cells[task.number]]),
    isOfWorker && ["Machine", (task) => shop.machineNames[task.machine]],
    !isOfWorker && ["Worker", (task) => task.workers],
    !isOfWorker && ["Set up by", (task) => (task.setters === task.workers ? "" : task.setters)],
    ["Tools", (task) => task.tools],
    ["Speed", (task) => (task.isSetup ? "" : task.speed)],
    ["Set-up from", (task) => (task.setup === undefined ? "" : shop.moment(task.setup))],
    ["Start", (task) => shop.moment(task.start)],
    ["End", (task) => shop.moment(task.end)],
    ["Notes", (task) => [
      task.isSetup && "set-up only",
      isOfWorker && hasCrewToName(task) && `crew: ${task.workers}`,
      task.isKept && "kept",
      !task.isSetup && task.pauses > 0 && "pauses",
      schedule.lateBy.has(task.job) && "late",
    ].filter(Boolean).join(", ")],
  ].filter(Boolean);
}
