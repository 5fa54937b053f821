// The legend, the findings and the table. Whatever comes from the case is set as text, never as markup.

// Okabe and Ito's colours, then Tol's: each set stays distinct with any common colour blindness.
const PALETTE = [
  "#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#f0e442",
  "#332288", "#882255", "#999933", "#44aa99", "#eeeebb", "#117733", "#aa4499",
];
const GREY = "#9aa0a6";
const FAULT = "#e8002d";
// A kind of condition keeps its colour from case to case, unless another in the case has taken it.
const USUAL = [
  [/Isothermal/, 5], [/Wall/, 0], [/Symmetry/, 11], [/Inflow/, 2], [/Outflow/, 3], [/Farfield/, 4], [/Extrapolate/, 1],
];
// More lines than this would make the page slow; the filter reaches the rest.
const LISTED = 1000;

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const channels = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child));
  return made;
}

function swatch(item) {
  const made = element("span", { className: item.isFault ? "swatch fault" : "swatch" });
  if (!item.isFault) made.style.background = item.hex;
  return made;
}

class Panel {
  // `view` has `redraw()`, `zoomTo(item)` and `selected`.
  constructor(data, view) {
    Object.assign(this, { data, view, boxes: [] });
    document.title = byId("title").textContent = data.title;
    const bcRows = data.rows.filter((row) => !row.interface);
    const bcs = bcRows.length;
    const parts = [data.format, counted(bcs, "BC"), data.rows.length > bcs && counted(data.rows.length - bcs, "interface")];
    byId("summary").textContent = parts.filter((part) => part).join(", ");
    byId("reference").textContent = data.reference.length ? `Reference: ${data.reference.join(", ")}` : "";
    const count = (severity) => data.findings.filter((finding) => finding.severity === severity).length;
    byId("verdict").textContent = `Check: ${counted(count("error"), "error")}, ${counted(count("warning"), "warning")}`;
    byId("check").open = count("error") > 0;
    const kinds = (key) => new Set(bcRows.map((row) => row[key])).size;
    if (kinds("type") === 1 && kinds("family") > 1) byId("colour").value = "family";
    byId("filter").oninput = byId("colour").onchange = () => this.fill();
  }

  // The rows that share each colour.
  groups() {
    const byType = byId("colour").value === "type";
    const groups = new Map();
    for (const row of this.data.rows) {
      const name = byType ? row.type : (row.family ?? (row.interface ? row.type : "(no family)"));
      if (!groups.has(name)) groups.set(name, []);
      groups.get(name).push(row);
    }
    const [colours, free] = [new Map(), new Set(PALETTE)];
    for (const name of groups.keys()) {
      const usual = byType && PALETTE[USUAL.find(([pattern]) => pattern.test(name))?.[1]];
      if (name === "1-to-1 interface") colours.set(name, GREY);
      else if (free.delete(usual)) colours.set(name, usual);
    }
    [...groups].forEach(([name, rows], at) => {
      const hex = colours.get(name) ?? free.values().next().value ?? PALETTE[at % PALETTE.length];
      free.delete(hex);
      rows.forEach((row) => Object.assign(row, { hex, colour: channels(hex) }));
    });
    return groups;
  }

  // A box that shows or hides those items.
  box(items, name) {
    const drawn = items.filter((item) => item.shape);
    if (drawn.length === 0) return null;
    const box = element("input", { type: "checkbox", className: "drawn", ariaLabel: `Show ${name}` });
    box.onclick = (event) => event.stopPropagation();
    box.onchange = () => {
      drawn.forEach((item) => (item.shown = box.checked));
      this.update();
    };
    this.boxes.push([box, drawn]);
    return box;
  }

  zoomButton(item) {
    const onclick = (event) => {
      event.stopPropagation();
      this.view.zoomTo(item);
    };
    return item?.shape && element("button", { className: "drawn", onclick }, "Zoom");
  }

  row(row) {
    const about = [row.zone, row.place, row.zone && row.family && `family ${row.family}`].filter((part) => part);
    row.element = element("tr", { onclick: () => this.select(row === this.view.selected ? null : row) },
      element("td", {}, this.box([row], row.name)),
      element("td", {}, element("b", {}, row.name), element("small", {}, about.join(" \u00b7 "))),
      element("td", {}, element("span", { className: "type" }, swatch(row), row.type), ...row.details.map((detail) => element("small", {}, detail))),
      element("td", {}, this.zoomButton(row)));
    return row.element;
  }

  finding(finding) {
    const subject = finding.shape ? finding : this.data.rows[finding.row];
    finding.element = element("li", { className: finding.severity, onclick: () => subject && this.select(subject) },
      this.zoomButton(subject), this.box([finding], finding.code),
      element("b", {}, `${finding.severity}[${finding.code}] `),
      finding.place && `${finding.place}: `, finding.message, element("small", {}, finding.cure));
    return finding.element;
  }

  fill() {
    const { rows, findings } = this.data;
    this.boxes = [];
    const groups = [...this.groups()];
    for (const code of new Set(findings.filter((finding) => finding.shape).map((finding) => finding.code))) {
      groups.push([code, findings.filter((finding) => finding.code === code)]);
    }
    const entry = ([name, items]) => element("li", {}, element("label", {}, this.box(items, name), swatch(items[0]), name));
    const drawn = groups.filter(([, items]) => items.some((item) => item.shape));
    byId("legend").replaceChildren(...drawn.slice(0, LISTED).map(entry));
    byId("findings").replaceChildren(...findings.slice(0, LISTED).map((finding) => this.finding(finding)));

    const wanted = byId("filter").value.toLowerCase();
    const matches = (row) => [row.name, row.zone, row.family ?? "", row.type].some((text) => text.toLowerCase().includes(wanted));
    const matching = rows.filter(matches);
    byId("rows").replaceChildren(...matching.slice(0, LISTED).map((row) => this.row(row)));
    byId("more").textContent = matching.length > LISTED ? `${matching.length - LISTED} more: narrow the filter.` : "";
    this.update();
  }

  select(item) {
    this.view.selected = item;
    if (item && !item.element?.isConnected) {
      byId(item.isFault ? "findings" : "rows").prepend(item.isFault ? this.finding(item) : this.row(item));
    }
    if (item?.isFault) byId("check").open = true;
    item?.element.scrollIntoView({ block: "nearest" });
    this.update();
  }

  update() {
    for (const [box, items] of this.boxes) {
      box.checked = items.some((item) => item.shown);
      box.indeterminate = box.checked && items.some((item) => !item.shown);
    }
    document.querySelectorAll(".selected").forEach((old) => old.classList.remove("selected"));
    this.view.selected?.element.classList.add("selected");
    this.view.redraw();
  }
}
