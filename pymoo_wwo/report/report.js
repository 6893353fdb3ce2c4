// Ties the page's controls to its charts and lists.

const MOST_OPERATIONS_LISTED = 300; // before the work lists open at one machine
const FOLDED_FROM = 1 / 4; // of the time axis: the page opens folded if that frees so much

const zoom = new Zoom(drawTimeCharts);
const charts = {};
let shop, orders, current, rows, lit, nearestSchedule;

function show(index) {
  current = shop.schedule(index);
  element("position").textContent = `Schedule ${index + 1} of ${shop.front.length}`;
  element("figures").replaceChildren(...figureRows(shop, current));
  // The others are compared with the first schedule, which has nothing to be compared with.
  element("figures").parentNode.classList.toggle("uncompared", index === 0);
  fill("remarks", current.remarks.map((remark) => make("p", [remark])));
  if (current.site) fill("site-key", siteKey(shop, current.site));
  fill("tables", textTables(current));
  fill("utilisation-table", utilisation(shop, current));
  element("faster").disabled = index === shop.stored[0];
  element("slower").disabled = index === shop.stored.at(-1);
  element("fold").parentNode.hidden = current.folding.folds.length === 0;
  orders.list(current);
  listWork();
  drawCharts();
}

function choose(job) {
  orders.mark(job);
  layOut();
}

function drawCharts() {
  fitMargins();
  nearestSchedule = drawFront(element("front"), shop, current.index);
  layOut();
}

// Follows a change of the schedule, the rows, the chosen job or the folding.
function layOut() {
  lit = orders.chosen === null ? null : shop.withFeeders(orders.chosen);
  rows = rowsOf(element("rows").value, shop, current, lit);
  Object.assign(zoom, { horizon: current.horizon, folding: element("fold").checked ? current.folding : UNFOLDED });
  fill("key", chartKey(shop, current, rows, zoom.folding));
  element("all-jobs").hidden = lit === null;
  drawTimeCharts();
}

function drawTimeCharts() {
  const axis = { view: zoom.view, folding: zoom.folding };
  charts.gantt = new Gantt(element("gantt"), shop, current, axis, rows, lit);
  for (const name in shop.rates) charts[name] = drawRate(element(name), shop, axis, name);
  if (current.site) charts.site = new SiteLoad(element("site"), shop, axis, current.site);
  charts.power = drawPower(element("power"), shop, axis, current.power);
  element("view").textContent = zoom.isWhole ? "" : fromTo(shop, { start: axis.view[0], end: axis.view[1] });
  for (const id of ["zoom-out", "zoom-all", "earlier", "later"]) element(id).disabled = zoom.isWhole;
  element("tooltip").hidden = true;
}

// An option's range is the first and the last position among `listOwners`.
function listWork() {
  const [first, last] = element("owner").selectedOptions[0].range;
  fill("work-lists", workLists(shop, current, Array.from({ length: last - first + 1 }, (_, i) => first + i)));
}

function offerWorkLists() {
  const names = listOwners(shop);
  const offer = (label, first, last) => {
    const own = names.slice(first, last + 1).map((name, i) => make("option", [name], { range: [first + i, first + i] }));
    const all = make("option", [`All ${label.toLowerCase()}`], { range: [first, last] });
    if (own.length) element("owner").append(make("optgroup", [all, ...own], { label }));
  };
  offer("Machines", 0, shop.machineNames.length - 1);
  offer("Workers", shop.machineNames.length, names.length - 1);
  element("owner").selectedIndex = shop.job.length > MOST_OPERATIONS_LISTED ? 1 : 0;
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
  if (!shop.schedules[shop.chosen].site) element("site").parentNode.remove();
  if (shop.workers.length === 0) element("rows").querySelector("[value=worker]").remove();
  fill("jobs", jobKey(shop));
  offerWorkLists();
  const { horizon, folding } = shop.schedules[shop.chosen];
  element("fold").checked = new Folding(folding).position(horizon) < (1 - FOLDED_FROM) * horizon;
}

function connectControls() {
  const actions = {
    front: (event) => show(nearestSchedule(event.offsetX, event.offsetY)),
    faster: () => step(-1),
    slower: () => step(1),
    gantt: ({ offsetX, offsetY }) => {
      // In rows by job, a choice would take the bar away from under the pointer.
      const job = zoom.dragged < 4 && rows.what !== "job" ? charts.gantt.find(offsetX, offsetY).job : undefined;
      if (job !== undefined) choose(job);
    },
    "all-jobs": () => choose(null),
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
  element("owner").onchange = listWork;
  element("rows").onchange = element("fold").onchange = layOut;
  element("search").oninput = ({ target }) => Object.assign(orders, { search: target.value }).list();
  addEventListener("afterprint", () => (document.body.className = ""));
  addEventListener("resize", () => element("gantt").clientWidth && drawCharts());
  addEventListener("keydown", (event) => {
    const count = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (count && !event.altKey && !event.target.matches("select, #search")) step(event.shiftKey ? 10 * count : count);
  });
}

function start(data) {
  shop = new Shop(data);
  orders = new Orders(shop, choose);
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
