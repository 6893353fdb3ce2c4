// Makes the page's elements. Names only ever go in as text nodes.

const element = (id) => document.getElementById(id);
const fill = (id, children) => element(id).replaceChildren(make("div", children));

function make(tag, children = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

function hint(words) {
  return make("p", [words], { className: "hint" });
}

// Each cell carries its heading, which a narrow screen shows beside it in a table of the class "list".
function table(header, rows, className = "list") {
  const cell = (tag, content, column) => {
    const made = make(tag, content === "" ? [] : [content]);
    made.dataset.heading = header[column];
    return made;
  };
  const row = (tag) => (cells) => make("tr", cells.map((content, column) => cell(tag, content, column)));
  const parts = [make("thead", [row("th")(header)]), make("tbody", rows.map(row("td")))];
  return make("table", parts, { className });
}

function swatch(background, className = "") {
  const made = make("i", [], { className });
  made.style.backgroundColor = background;
  return made;
}

// From pairs of a name and its sign.
function legend(signs) {
  return [...signs].map(([name, sign]) => make("span", [sign, name]));
}
