// How busy each machine, worker and tool is, as a table that is shaded by the percentage.

const MOST_UTILISATIONS = 300;

function utilisation(shop, { utilisation: { days, bottleneck, total, byDay } }) {
  const all = [...total.keys()];
  const busiest = all.toSorted((a, b) => total[b] - total[a] || (b === bottleneck) - (a === bottleneck));
  const listed = all.length > MOST_UTILISATIONS ? busiest.slice(0, MOST_UTILISATIONS) : all;
  const percents = listed.map((row) => [total[row], ...(byDay[row] ?? [])]);
  const rows = listed.map((row, i) => {
    const [kind, name] = shop.utilised[row];
    const label = make("span", [name, ...(kind === "machine" ? [] : [make("small", [` ${kind}`])])]);
    return [label, ...percents[i].map((percent) => (percent === null ? "" : `${percent}%`))];
  });
  const made = table(["", "In all", ...days.map((day) => day.replace(/ (?=\d)/, "\n"))], rows, "grid shaded");
  [...made.tBodies[0].rows].forEach((row, i) => {
    row.classList.toggle("bottleneck", listed[i] === bottleneck);
    percents[i].forEach((percent, column) => {
      row.cells[column + 1].style.backgroundColor = percent === null ? "#f3f3f3" : `rgba(31, 119, 180, ${Math.min(percent, 100) / 180})`;
    });
  });
  const notes = [
    "The share of the time on duty, from time 0 to the makespan, that goes into work and set-ups.",
    percents.flat().includes(null) && "An empty cell has no time on duty.",
    listed.length < all.length && `These are the ${listed.length} busiest of ${figure(all.length)}.`,
  ];
  return [
    make("p", [`The bottleneck is ${shop.utilised[bottleneck].join(" ")}, at ${total[bottleneck]}%.`]),
    make("div", [made], { className: "scroll" }),
    hint(notes.filter(Boolean).join(" ")),
  ];
}
