"use strict";
const DOUBTFUL_BELOW = 0.9;
const REVIEW_STEP = 50;
const KIND_NAMES = { changed: "refined", doubtful: "doubtful", wrong: "wrong", corrected: "set by you" };

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const corrections = new Map();
const shapes = new Map();
const rows = new Map();
let page, queue, selected, typeSize;
let unsaved = false;

// Text goes in only as text nodes, never as markup.
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function svgElement(tag, attributes, ...children) {
  const node = document.createElementNS(byId("marks").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const symbol = (text) => element("span", "symbol", text);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const shownText = (glyph) => corrections.get(glyph)?.char ?? glyph.text ?? "";

function kindOf(glyph) {
  if (corrections.has(glyph)) return "corrected";
  if (glyph.truth) return "wrong";
  if (glyph.confidence < DOUBTFUL_BELOW) return "doubtful";
  return glyph.changed ? "changed" : "plain";
}

function details(glyph) {
  const line = (name, ...value) => element("div", "", element("b", "", name), ...value);
  const lines = glyph.truth ? [line("Truth", symbol(glyph.truth))] : [];
  if (!glyph.char) return [...lines, line("Reading", "nothing")];
  lines.push(line("Reading", symbol(glyph.text), ` ${glyph.style}, ${percent(glyph.confidence)}`));
  lines.push(line("Base", glyph.base ? symbol(glyph.base) : "nothing"));
  for (const [challenger, incumbent, score] of glyph.duels) {
    lines.push(line("Duel", symbol(challenger), score > 0 ? " beat " : " lost to ", symbol(incumbent), ` (${score})`));
  }
  if (!glyph.duels.length) lines.push(line("Duels", "none"));
  const correction = corrections.get(glyph);
  if (correction) lines.push(line("Yours", symbol(correction.char), ` ${correction.style}`));
  return lines;
}

function showTooltip(glyph, event) {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...details(glyph));
  tooltip.hidden = false;
  tooltip.style.left = `${Math.max(0, Math.min(event.clientX + 16, innerWidth - tooltip.offsetWidth - 8))}px`;
  tooltip.style.top = `${Math.max(0, Math.min(event.clientY + 16, innerHeight - tooltip.offsetHeight - 8))}px`;
}

function listen(node, glyph) {
  node.addEventListener("mousemove", (event) => showTooltip(glyph, event));
  node.addEventListener("mouseleave", () => (byId("tooltip").hidden = true));
  node.addEventListener("click", () => select(glyph));
}

function drawShape(glyph) {
  const [left, top, right, bottom] = glyph.box;
  const pad = typeSize / 12;
  const frame = { x: left - pad, y: top - pad, width: right - left + 2 * pad, height: bottom - top + 2 * pad };
  const caption = { x: (left + right) / 2, y: top - 2.5 * pad, "font-size": 0.9 * typeSize };
  const shape = svgElement("g", {}, svgElement("rect", frame), svgElement("text", caption));
  listen(shape, glyph);
  shapes.set(glyph, shape);
  paint(glyph);
  return shape;
}

// Its outline and cells, under its place in the reading order and its kind.
function drawBlock({ kind, level, box, cells }, index) {
  const outline = ([left, top, right, bottom], pad) =>
    svgElement("rect", { x: left - pad, y: top - pad, width: right - left + 2 * pad, height: bottom - top + 2 * pad });
  const name = `${index + 1} ${kind.replace("_", " ")}${level ? ` (${level})` : ""}`;
  const label = svgElement("text", { x: box[0], y: box[1] - typeSize / 3, "font-size": typeSize }, name);
  return svgElement("g", { class: kind }, outline(box, typeSize / 4), ...cells.map((cell) => outline(cell, 2)), label);
}

function paint(glyph) {
  const className = kindOf(glyph) + (glyph === selected ? " selected" : "");
  shapes.get(glyph).setAttribute("class", className);
  shapes.get(glyph).lastChild.textContent = shownText(glyph);
  const row = rows.get(glyph);
  if (row) {
    row.className = className;
    row.querySelector(".symbol").textContent = shownText(glyph);
  }
}

// The glyph with enough of its surroundings to tell ink from paper, and where it lies in that.
function cut(glyph) {
  const [left, top, right, bottom] = glyph.box;
  const margin = Math.max(4, Math.round(Math.max(right - left, bottom - top) / 2));
  const [x, y] = [Math.max(0, left - margin), Math.max(0, top - margin)];
  const canvas = element("canvas", "");
  canvas.width = Math.max(1, Math.min(page.width, right + margin) - x);
  canvas.height = Math.max(1, Math.min(page.height, bottom + margin) - y);
  canvas.getContext("2d").drawImage(byId("scan"), -x, -y);
  return { canvas, box: [left - x, top - y, right - x, bottom - y] };
}

function thumbnail(glyph) {
  const { canvas, box } = cut(glyph);
  const context = canvas.getContext("2d");
  context.fillStyle = "#fffc";
  context.rect(0, 0, canvas.width, canvas.height);
  context.rect(box[0], box[1], box[2] - box[0], box[3] - box[1]);
  context.fill("evenodd");
  return canvas;
}

function extendReview() {
  for (const glyph of queue.slice(rows.size, rows.size + REVIEW_STEP)) {
    const note = glyph.truth ? `should be ${glyph.truth}` : glyph.style;
    const confidence = glyph.char ? percent(glyph.confidence) : "missed";
    const row = element("button", "", thumbnail(glyph), symbol(""), element("span", "note", note), confidence);
    listen(row, glyph);
    rows.set(glyph, row);
    paint(glyph);
    byId("review").append(element("li", "", row));
  }
  byId("more").hidden = rows.size === queue.length;
}

function updateCounts() {
  for (const box of document.querySelectorAll("[data-kind]")) {
    const kind = box.dataset.kind;
    box.nextElementSibling.textContent = `${queue.filter((glyph) => kindOf(glyph) === kind).length} ${KIND_NAMES[kind]}`;
    box.parentNode.hidden = kind === "wrong" && !page.scored;
  }
  byId("save").disabled = !corrections.size;
  byId("save").textContent = `Save corrections (${corrections.size})`;
}

function select(glyph) {
  const previous = selected;
  selected = glyph;
  if (previous) paint(previous);
  paint(glyph);
  byId("hint").hidden = true;
  byId("editor").hidden = false;
  byId("selected").replaceChildren(thumbnail(glyph), element("div", "details", ...details(glyph)));
  byId("alternatives").replaceChildren(...(glyph.alternatives ?? []).map(alternativeButton));
  const current = corrections.get(glyph) ?? glyph;
  setSymbolField(current.char ?? "");
  byId("style").value = current.style ?? "roman";
  byId("undo").disabled = !corrections.has(glyph);
  shapes.get(glyph).scrollIntoView({ block: "nearest", inline: "nearest" });
  byId("char").focus({ preventScroll: true });
  byId("char").select();
}

function setSymbolField(text) {
  byId("char").value = text;
  byId("char").setCustomValidity("");
}

function alternativeButton([char, style, text, probability]) {
  const button = element("button", "", symbol(text), ` ${percent(probability)}`);
  button.type = "button";
  button.title = style;
  button.addEventListener("click", () => correct(char, style));
  return button;
}

function correct(char, style) {
  const { canvas, box } = cut(selected);
  const image = canvas.toDataURL("image/png").split(",")[1];
  corrections.set(selected, { char, style, page: page.name, skew: page.skew, type_size: typeSize, box, image });
  afterEdit();
}

function afterEdit() {
  unsaved = corrections.size > 0;
  updateCounts();
  select(selected);
}

function submit(event) {
  event.preventDefault();
  const typed = byId("char").value.trim().normalize("NFC");
  if (Object.hasOwn(data.commands, typed)) return correct(...data.commands[typed]);
  if ([...typed].length === 1) return correct(typed, byId("style").value);
  byId("char").setCustomValidity("Type one character, or a LaTeX command from the list.");
  byId("char").reportValidity();
}

function save() {
  const text = JSON.stringify({ ...data.header, glyphs: [...corrections.values()] }, null, 1);
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = data.filename;
  link.click();
  unsaved = false;
}

function showPage() {
  page = data.pages[byId("page").selectedIndex];
  selected = undefined;
  shapes.clear();
  rows.clear();
  byId("review").replaceChildren();
  byId("hint").hidden = false;
  byId("editor").hidden = true;
  const urgency = (glyph) => (glyph.confidence ?? 1) - (glyph.truth ? 2 : 0);
  queue = [...page.glyphs, ...page.missed].sort((a, b) => urgency(a) - urgency(b));
  const heights = queue.map(({ box }) => box[3] - box[1]).sort((a, b) => a - b);
  typeSize = heights[heights.length >> 1] ?? 20;
  // Small glyphs go on top, or a radical would hide all that it covers from the pointer.
  const area = ({ box }) => (box[2] - box[0]) * (box[3] - box[1]);
  const largestFirst = [...queue].sort((a, b) => area(b) - area(a));
  byId("marks").setAttribute("viewBox", `0 0 ${page.width} ${page.height}`);
  byId("marks").replaceChildren();
  for (const glyph of largestFirst) byId("marks").append(drawShape(glyph));
  byId("blocks").setAttribute("viewBox", `0 0 ${page.width} ${page.height}`);
  byId("blocks").replaceChildren(...(page.blocks ?? []).map(drawBlock));
  byId("scan").src = page.image;
  updateCounts();
}

for (const { name } of data.pages) byId("page").append(new Option(name));
for (const [command, [char]] of Object.entries(data.commands)) byId("commands").append(new Option(char, command));
for (const box of document.querySelectorAll("[data-kind]")) {
  box.addEventListener("change", () => byId("marks").classList.toggle(`no-${box.dataset.kind}`, !box.checked));
}
byId("show-blocks").addEventListener("change", ({ target }) => byId("blocks").classList.toggle("off", !target.checked));
byId("page").addEventListener("change", showPage);
byId("scan").addEventListener("load", extendReview);
byId("zoom").addEventListener("input", () => (byId("sheet").style.width = `${byId("zoom").value}%`));
byId("more").addEventListener("click", extendReview);
byId("char").addEventListener("input", () => byId("char").setCustomValidity(""));
byId("editor").addEventListener("submit", submit);
byId("undo").addEventListener("click", () => corrections.delete(selected) && afterEdit());
byId("save").addEventListener("click", save);
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
if (data.pages.length) showPage();
