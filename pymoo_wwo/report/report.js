// Ties the page's controls to the charts. Names only ever go in through textContent.

const element = (id) => document.getElementById(id);
const shop = new Shop(JSON.parse(element("data").textContent));
const fastest = shop.schedule(0);
let current, nearestSchedule, operationAt;

function show(index) {
  current = shop.schedule(index);
  element("position").textContent = `Schedule ${index + 1} of ${shop.front.length}`;
  for (const key of ["makespan", "energy", "processing", "idle"]) {
    element(key).textContent = figure(current[key]);
    element(`${key}-change`).textContent = change(fastest[key], current[key]);
  }
  element("processing-share").style.width = `${(100 * current.processing) / (current.energy || 1)}%`;
  element("faster").disabled = index === shop.stored[0];
  element("slower").disabled = index === shop.stored.at(-1);
  nearestSchedule = drawFront(element("front"), shop, index);
  operationAt = drawGantt(element("gantt"), shop, current);
  drawPower(element("power"), current);
  element("tooltip").hidden = true;
}

function change(from, to) {
  const size = Math.abs(to - from);
  if (size <= ROUND_OFF * from) return "same";
  const sign = to > from ? "+" : "−";
  return sign + figure(size) + (from ? ` (${sign}${((100 * size) / from).toFixed(1)}%)` : "");
}

function step(count) {
  const place = shop.stored.indexOf(current.index) + count;
  show(shop.stored[Math.min(Math.max(place, 0), shop.stored.length - 1)]);
}

function download() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([shop.csv(current)], { type: "text/csv" }));
  link.download = `schedule-${current.index + 1}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function showTooltip(event) {
  const found = operationAt(event.offsetX, event.offsetY);
  const tooltip = element("tooltip");
  tooltip.hidden = !found;
  if (!found) return;
  tooltip.textContent = [
    `Job ${shop.jobNames[found.job]}, operation ${found.name}`,
    `Machine ${shop.machineNames[found.machine]}`,
    `Level ${found.level}` + (found.speed === null ? "" : ` (speed ${found.speed})`),
    `From ${figure(found.start)} to ${figure(found.end)}`,
    `Energy ${figure(found.energy)}`,
  ].join("\n");
  tooltip.style.left = `${Math.min(event.clientX + 14, innerWidth - 290)}px`;
  tooltip.style.top = `${Math.min(event.clientY + 14, innerHeight - 120)}px`;
}

function listJobs() {
  if (shop.jobNames.length > shop.colours.length) return;
  shop.jobNames.forEach((name, job) => {
    const [entry, swatch] = [document.createElement("span"), document.createElement("i")];
    swatch.style.background = `rgb(${jobColour(shop, job)})`;
    entry.append(swatch, name);
    element("jobs").append(entry);
  });
}

element("note").textContent = shop.note;
if (shop.stored.length < shop.front.length) {
  element("subset").textContent =
    `To stay small, this page holds ${shop.stored.length} of the schedules (blue). ` +
    "pymoo-wwo pick can export any of the others.";
}
element("front").onclick = (event) => show(nearestSchedule(event.offsetX, event.offsetY));
element("gantt").onmousemove = showTooltip;
element("gantt").onmouseleave = () => (element("tooltip").hidden = true);
element("faster").onclick = () => step(-1);
element("slower").onclick = () => step(1);
element("download").onclick = download;
addEventListener("resize", () => show(current.index));
addEventListener("keydown", (event) => {
  const count = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (count && !event.altKey) step(event.shiftKey ? 10 * count : count);
});
listJobs();
show(shop.chosen);
