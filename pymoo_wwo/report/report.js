// Ties the page's controls to its charts and lists.

const MOST_OPERATIONS_LISTED = 300; // before the work lists open at one machine

const element = (id) => document.getElementById(id);
const fill = (id, children) => element(id).replaceChildren(make("div", children));
const zoom = new Zoom(drawTimeCharts);
const charts = {};
let shop, current, nearestSchedule;

function show(index) {
  current = shop.schedule(index);
  element("position").textContent = `Schedule ${index + 1} of ${shop.front.length}`;
  element("figures").replaceChildren(...figureRows(shop, current));
  // The others are compared with the first schedule, which has nothing to be compared with.
  element("figures").parentNode.classList.toggle("uncompared", index === 0);
  fill("remarks", current.remarks.map((remark) => make("p", [remark])));
  fill("key", chartKey(shop, current));
  fill("late-jobs", lateJobs(shop, current));
  element("faster").disabled = index === shop.stored[0];
  element("slower").disabled = index === shop.stored.at(-1);
  listWork();
  drawCharts();
}

function drawCharts() {
  nearestSchedule = drawFront(element("front"), shop, current.index);
  zoom.horizon = current.horizon;
  drawTimeCharts();
}

function drawTimeCharts() {
  const view = zoom.view;
  charts.gantt = new Gantt(element("gantt"), shop, current, view);
  for (const name in shop.rates) charts[name] = drawRate(element(name), shop, view, name);
  charts.power = drawPower(element("power"), shop, view, current.power);
  element("view").textContent = zoom.isWhole ? "" : fromTo(shop, { start: view[0], end: view[1] });
  for (const id of ["zoom-out", "zoom-all", "earlier", "later"]) element(id).disabled = zoom.isWhole;
  element("tooltip").hidden = true;
}

function listWork() {
  const choice = element("machine").selectedIndex;
  fill("work-lists", workLists(shop, current, choice ? [choice - 1] : [...shop.machineNames.keys()]));
}

function step(count) {
  const place = shop.stored.indexOf(current.index) + count;
  show(shop.stored[Math.min(Math.max(place, 0), shop.stored.length - 1)]);
}

function download() {
  const href = URL.createObjectURL(new Blob([current.csv], { type: "text/csv" }));
  make("a", [], { href, download: `schedule-${current.index + 1}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function printWorkLists() {
  document.body.className = "lists-only";
  print();
}

function showTooltip({ target, offsetX, offsetY, clientX, clientY, buttons }) {
  const chart = charts[target.id];
  const isInside = !buttons && MARGIN.left <= offsetX && offsetX <= chart.right;
  const tooltip = element("tooltip");
  tooltip.textContent = isInside ? chart.describe(offsetX, offsetY).join("\n") : "";
  tooltip.hidden = !tooltip.textContent;
  tooltip.style.left = `${Math.max(Math.min(clientX + 14, innerWidth - tooltip.offsetWidth - 20), 0)}px`;
  tooltip.style.top = `${Math.min(clientY + 14, innerHeight - tooltip.offsetHeight - 4)}px`;
}

function writeWhatStays() {
  for (const [id, words] of Object.entries(shop.words)) element(id).textContent = words;
  for (const name of ["price", "intensity"]) if (!(name in shop.rates)) element(name).remove();
  element("late").hidden = Object.keys(shop.due).length === 0;
  fill("jobs", jobKey(shop));
  for (const name of shop.machineNames) element("machine").append(make("option", [name]));
  element("machine").selectedIndex = shop.job.length > MOST_OPERATIONS_LISTED ? 1 : 0;
}

function connectControls() {
  const actions = {
    front: (event) => show(nearestSchedule(event.offsetX, event.offsetY)),
    faster: () => step(-1),
    slower: () => step(1),
    download,
    print: printWorkLists,
    "zoom-in": () => zoom.scale(2),
    "zoom-out": () => zoom.scale(0.5),
    "zoom-all": () => zoom.set(null),
    earlier: () => zoom.shift(-0.5),
    later: () => zoom.shift(0.5),
  };
  for (const [id, action] of Object.entries(actions)) element(id).onclick = action;
  for (const canvas of document.querySelectorAll("#timeline canvas")) {
    zoom.follow(canvas);
    canvas.onmousemove = showTooltip;
    canvas.onmouseleave = () => (element("tooltip").hidden = true);
  }
  element("machine").onchange = listWork;
  addEventListener("afterprint", () => (document.body.className = ""));
  addEventListener("resize", () => element("gantt").clientWidth && drawCharts());
  addEventListener("keydown", (event) => {
    const count = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (count && !event.altKey && event.target !== element("machine")) step(event.shiftKey ? 10 * count : count);
  });
}

function start(data) {
  shop = new Shop(data);
  writeWhatStays();
  connectControls();
  show(shop.chosen);
}

const data = JSON.parse(element("data").textContent);
if (typeof data !== "string") start(data);
else {
  unpack(data).then(start, (error) => {
    element("note").textContent = `This browser cannot unpack the page's data: ${error.message}`;
  });
}
