// The rows of the Gantt chart: machines, workers or jobs. Lanes count through all rows.

// `edges` has each row's first lane and then the number of lanes, and each period has its lane as `row`.
function rowsOf(what, shop, schedule, lit) {
  if (what === "machine") {
    const edges = [...shop.machineNames.keys(), shop.machineNames.length];
    return { what, names: shop.machineNames, edges, layers: schedule.layers, downtime: shop.downtime };
  }
  if (what === "job") {
    const jobs = [...(lit ?? shop.jobNames.keys())];
    const bars = schedule.operations.map(({ job, lane = 0 }, operation) => ({ owner: job, lane, kind: "work", operation }));
    return { what, names: jobs.map((job) => shop.jobNames[job]), ...laidOut(jobs, bars, schedule), downtime: [] };
  }
  const { edges, layers } = laidOut(shop.workers.map(({ number }) => number), schedule.workerBars, schedule);
  const downtime = shop.workers.map(({ calendar }, i) => [edges[i], edges[i + 1] - 1, calendar]);
  return { what, names: shop.workers.map(({ name }) => name), edges, layers, downtime };
}

function laidOut(owners, allBars, schedule) {
  const counts = new Map(owners.map((owner) => [owner, 1]));
  const bars = allBars.filter(({ owner }) => counts.has(owner));
  for (const { owner, lane } of bars) counts.set(owner, Math.max(counts.get(owner), lane + 1));
  const edges = [0];
  const first = new Map(owners.map((owner) => [owner, edges[edges.push(edges.at(-1) + counts.get(owner)) - 2]]));
  const lanes = { work: [], setup: [] };
  for (const { owner, lane, kind, operation } of bars) (lanes[kind][operation] ??= []).push(first.get(owner) + lane);
  const layers = Object.entries(schedule.layers).map(([kind, periods]) => {
    const own = lanes[kind === "pause" ? "work" : kind] ?? [];
    return [kind, periods.flatMap((period) => (own[period.operation] ?? []).map((row) => ({ ...period, row })))];
  });
  return { edges, layers: Object.fromEntries(layers) };
}
