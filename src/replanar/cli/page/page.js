// Text from the journal reaches the page only through textContent, or as SVG that was built
// from elements. Entry 0 is the state before the first commit listed.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const last = data.length - 1;
const withFlips = new Set(data.withFlips);
const LISTED = 60; // commits on each side of the current one
const MAX_FLIPS_AT_ONCE = 30;
const IN_GRAPH_TERMS = /^(add_|remove_|change_|place|lift)/;
const OWN_STYLE = ["class", "fill", "pointer-events", "stroke", "stroke-dasharray", "stroke-width", "stroke-opacity"];
const FLIP = /^(reflect|slide) /;

let wanted = last;
let frame = null;
let view = null;
let viewIsUsers = false;
let player = null;

// Reading

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

const chunks = new Map();

async function entryAt(index) {
  const number = Math.floor(index / data.chunkSize);
  if (!chunks.has(number)) {
    if (chunks.size > 8) chunks.delete(chunks.keys().next().value);
    chunks.set(number, unpack(data.chunks[number]));
  }
  return (await chunks.get(number))[index % data.chunkSize];
}

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, step) => from + step);
const numberOf = (index) => (index + data.skipped).toLocaleString("en");
const after = (list) => list.find((index) => index > wanted);
const before = (list) => list.findLast((index) => index < wanted);

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function picture(text) {
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}

// Showing a commit

async function go(index) {
  if (!Number.isFinite(index)) return;
  index = wanted = Math.max(0, Math.min(last, Math.round(index)));
  byId("slider").value = index;
  byId("number").value = index + data.skipped;
  byId("back").disabled = index === 0;
  byId("forward").disabled = index === last;
  const slot = Math.max(0, data.drawn.findLastIndex((drawn) => drawn <= index));
  const listed = range(Math.max(0, index - LISTED), Math.min(last, index + LISTED));
  const [unpacked, ...entries] = await Promise.all([unpack(data.frames[slot]), ...listed.map(entryAt)]);
  if (index !== wanted) return;

  const entry = entries[index - listed[0]];
  const isDrawn = data.drawn[slot] === index;
  frame = isDrawn ? unpacked : { ...unpacked, marks: [], flips: [] };
  showNotice(isDrawn, entry, data.drawn[slot]);
  showCommits(listed, entries);
  showEvents(entry);
  showDrawing();
  showTree("spqr");
  showTree("bc");
  document.body.dataset.commit = index + data.skipped;
  location.replace(`#${index + data.skipped}`);
}

function titleOf({ kind, label, revision }) {
  if (kind === "start") return "Start";
  if (kind === "edit") return label ?? "Edit";
  if (kind === "checkout") return `Check out revision ${revision}`;
  return `${kind === "undo" ? "Undo" : "Redo"}${label ? `: ${label}` : ""}`;
}

function showNotice(isDrawn, entry, drawnIndex) {
  document.body.classList.toggle("undrawn", !isDrawn);
  byId("notice").hidden = isDrawn;
  const remedy = entry.kind === "edit" ? `--from ${entry.revision} --to ${entry.revision}` : "--drawings";
  byId("notice").textContent =
    `This commit is not drawn; the picture is of commit ${numberOf(drawnIndex)}. ` +
    `Press D for the next drawing, or write the page again with ${remedy}.`;
}

function showCommits(listed, entries) {
  const items = listed.map((index, row) => {
    const item = element("li", titleOf(entries[row]), withFlips.has(index) ? "flipped" : "");
    item.title = item.textContent;
    item.prepend(element("span", numberOf(index)));
    item.onclick = () => go(index);
    return item;
  });
  const current = items[wanted - listed[0]];
  current.setAttribute("aria-current", "true");
  const list = byId("commits");
  list.replaceChildren(...items);
  list.scrollTop = current.offsetTop - items[0].offsetTop - list.clientHeight / 2;
}

function showEvents(entry) {
  const time = entry.time && new Date(entry.time * 1000).toLocaleString();
  byId("title").textContent = titleOf(entry);
  byId("details").textContent = [`revision ${entry.revision}`, entry.summary, time].filter(Boolean).join(" · ");
  let flips = 0;
  const items = entry.events.map((line) => {
    if (!FLIP.test(line)) return element("li", line, IN_GRAPH_TERMS.test(line) ? "" : "internal");
    const item = element("li", line, "flipped");
    const flip = frame.flips[flips++];
    item.tabIndex = 0;
    item.onpointerenter = item.onfocus = () => showMarks(flip ? [flip] : []);
    item.onpointerleave = item.onblur = () => showMarks();
    return item;
  });
  if (entry.unlisted) {
    const more = `and ${entry.unlisted.toLocaleString("en")} more; replanar log --events lists them all`;
    items.push(element("li", more, "internal"));
  }
  const list = byId("events");
  list.replaceChildren(...items);
  const firstFlip = list.querySelector(".flipped");
  list.scrollTop = firstFlip ? firstFlip.offsetTop - items[0].offsetTop - list.clientHeight / 2 : 0;
}

function showTree(name) {
  const touched = frame.marks.flatMap((mark) => mark.edges);
  const tree = picture(frame[name]);
  for (const card of tree.querySelectorAll(".card")) {
    const edges = card.dataset.edges.split(" ").filter(Boolean).map(Number);
    card.classList.toggle("touched", edges.some((edge) => touched.includes(edge)));
    card.onpointerenter = () => showMarks([{ kind: "pointed", vertices: [], edges }]);
    card.onpointerleave = () => showMarks();
  }
  byId(name).replaceChildren(tree);
}

// The drawing

const drawing = () => byId("drawing").firstElementChild;

function showDrawing() {
  byId("caption").textContent = frame.caption;
  byId("stored-choice").hidden = !frame.stored;
  const svg = picture((byId("stored").checked && frame.stored) || frame.embedded);
  const { x, y, width, height } = svg.viewBox.baseVal;
  byId("drawing").replaceChildren(svg);
  setView(viewFor({ x, y, width, height }));
  showMarks();
}

// Keeps the view while the drawing fits it well, or shows in it at all if the user chose it.
function viewFor(box) {
  const shared = (start, size) =>
    Math.max(0, Math.min(box[start] + box[size], view[start] + view[size]) - Math.max(box[start], view[start]));
  const visible = view ? (shared("x", "width") * shared("y", "height")) / (box.width * box.height) : 0;
  const fitted = fitting(box);
  if (viewIsUsers ? visible > 0 : visible > 0.999 && fitted.width > 0.55 * view.width) return view;
  viewIsUsers = false;
  return fitted;
}

function fitting(box) {
  const { clientWidth, clientHeight } = byId("drawing");
  const shrink = Math.max(box.width / clientWidth, box.height / clientHeight, 0.75);
  const [width, height] = [clientWidth * shrink, clientHeight * shrink];
  return { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width, height };
}

function setView(box) {
  view = box;
  drawing().setAttribute("viewBox", `${box.x} ${box.y} ${box.width} ${box.height}`);
}

function refit() {
  view = null;
  if (frame) showDrawing();
}

function showMarks(marks = [...frame.flips.slice(0, MAX_FLIPS_AT_ONCE), ...frame.marks]) {
  const svg = drawing();
  const [edges, vertices] = [".edge", ".vertex"].map((kind) => svg.querySelectorAll(kind));
  const layers = new Map();
  for (const mark of marks) {
    const marked = [...mark.edges.map((n) => edges[n]), ...mark.vertices.map((n) => vertices[n])];
    if (mark.kind === "cut-off") {
      marked.forEach((vertex) => vertex.classList.add("cut-off"));
    } else if (marked.length) {
      if (!layers.has(mark.kind)) layers.set(mark.kind, document.createElementNS(svg.namespaceURI, "g"));
      layers.get(mark.kind).setAttribute("class", `mark ${mark.kind}`);
      layers.get(mark.kind).append(...marked.map(bare));
    }
  }
  svg.querySelectorAll(".mark").forEach((layer) => layer.remove());
  svg.querySelector(".highlight").after(...layers.values());
  for (const item of byId("legend").children) item.hidden = !svg.querySelector(`.${item.className}`);
}

function bare(shape) {
  const copy = shape.cloneNode();
  for (const name of OWN_STYLE) copy.removeAttribute(name);
  return copy;
}

byId("drawing").addEventListener("wheel", (event) => {
  event.preventDefault();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing().getScreenCTM().inverse());
  const factor = event.deltaY > 0 ? 1.15 : 1 / 1.15;
  viewIsUsers = true;
  setView({
    x: at.x + (view.x - at.x) * factor,
    y: at.y + (view.y - at.y) * factor,
    width: view.width * factor,
    height: view.height * factor,
  });
}, { passive: false });

byId("drawing").onpointermove = (event) => {
  if (event.buttons !== 1) return;
  const scale = drawing().getScreenCTM().a;
  viewIsUsers = true;
  setView({ ...view, x: view.x - event.movementX / scale, y: view.y - event.movementY / scale });
};

// Controls

function togglePlay() {
  if (player) {
    player = clearInterval(player);
  } else {
    if (wanted === last) go(data.drawn[0]);
    player = setInterval(() => (wanted === last ? togglePlay() : go(after(data.drawn))), 700);
  }
  byId("play").textContent = player ? "Pause" : "Play";
}

const page = Math.max(10, Math.round(last / 50));
const nextFlip = () => go(after(data.withFlips) ?? data.withFlips[0]);
const keys = {
  ArrowLeft: () => go(wanted - 1),
  ArrowRight: () => go(wanted + 1),
  ArrowUp: () => go(wanted - 1),
  ArrowDown: () => go(wanted + 1),
  PageUp: () => go(wanted - page),
  PageDown: () => go(wanted + page),
  Home: () => go(0),
  End: () => go(last),
  f: nextFlip,
  F: () => go(before(data.withFlips) ?? data.withFlips.at(-1)),
  d: () => go(after(data.drawn)),
  D: () => go(before(data.drawn)),
  0: refit,
  " ": togglePlay,
};

document.onkeydown = (event) => {
  const forControl = event.target.matches(event.key === " " ? "button, [type=checkbox]" : "#number");
  if (forControl || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
};

const followAddress = () => {
  const index = parseInt(location.hash.slice(1), 10) - data.skipped;
  if (!frame || index !== Number(document.body.dataset.commit) - data.skipped) go(Number.isNaN(index) ? last : index);
};

function drawTicks() {
  const canvas = byId("ticks");
  const context = canvas.getContext("2d");
  const sampled = data.drawn.length < data.length ? data.drawn : [];
  for (const [indices, colour] of [[sampled, "#c4ccd8"], [data.withFlips, "#f59312"]]) {
    context.fillStyle = colour;
    for (const index of indices) context.fillRect((index / last) * (canvas.width - 4), 0, 4, 1);
  }
}

byId("back").onclick = keys.ArrowLeft;
byId("forward").onclick = keys.ArrowRight;
byId("play").onclick = togglePlay;
byId("next-flip").onclick = nextFlip;
byId("next-flip").disabled = !data.withFlips.length;
byId("fit").onclick = byId("stored").onchange = window.onresize = refit;
byId("slider").max = last;
byId("slider").oninput = (event) => go(event.target.valueAsNumber);
byId("number").onchange = (event) => go(event.target.valueAsNumber - data.skipped);
byId("total").textContent = numberOf(last);
window.onhashchange = followAddress;
drawTicks();
followAddress();
