// Everything from the unit is put into the page as text, never as markup.
"use strict";

const silenceLimit = 2000; // the daemon sends its status several times a second
const timelineLength = 100;

const byId = (id) => document.getElementById(id);

function el(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter((child) => child));
  return node;
}

function clock(time, fractions) {
  const date = new Date(time);
  const day = date.toDateString() === new Date().toDateString() ? "" : date.toLocaleDateString("sv") + " ";
  return day + date.toLocaleTimeString("en-GB", {hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: fractions});
}

const inOrder = (byName) => Object.entries(byName).sort(([, a], [, b]) => a.number - b.number);

// draw replaces a part only when what it shows has changed, so that selections and animations survive.
const drawn = new Map();
function draw(id, facts, build) {
  const key = JSON.stringify(facts);
  if (drawn.get(id) !== key) {
    drawn.set(id, key);
    byId(id).replaceChildren(...build(facts));
  }
}

function alarmCard(alarm) {
  const tone = alarm.severity === "failure" ? "bad" : "warn";
  return el("div", "card alarm " + alarm.severity,
    el("div", "title", el("h3", tone, [alarm.subject, alarm.message].filter((part) => part).join(": ")),
      el("span", "faint", `${alarm.severity} ${alarm.code}, since ${clock(alarm.since)}`)),
    el("p", "", alarm.check));
}

const colours = {red: /red|rot|rouge|rood|rosso/i, green: /green|gr(ü|ue)n|vert|groen|verde/i, orange: /orange|yellow|gelb|jaune|geel|giallo/i};

function lampRow(lamp) {
  const colour = Object.keys(colours).find((name) => colours[name].test(lamp.name)) ?? "";
  const doubtful = lamp.state === "unknown" || lamp.state === "undecided";
  return [el("div", "socket", el("span", `lamp ${colour} ${lamp.state}`, doubtful && "?")),
    el("div", "", lamp.name + " ", el("span", "faint", lamp.state + (lamp.reserve ? ", on reserve" : ""), el("span", "current")))];
}

function signalCard([name, signal]) {
  const aspect = signal.aspect ?? "no aspect: " + (signal.cause ?? "not yet proven");
  return el("div", "card signal",
    el("div", "title", el("h3", "", name), el("strong", signal.aspect === null ? "aspect bad" : "aspect", aspect)),
    el("div", "head", ...signal.lamps.flatMap(lampRow)),
    el("p", "faint", signal.inputs));
}

function drawSignals(signals) {
  const steady = signals.map(([name, s]) => [name, {...s, certainty: "", lamps: s.lamps.map((lamp) => ({...lamp, milliamps: 0}))}]);
  draw("signals", steady, (all) => all.map(signalCard));
  const lamps = signals.flatMap(([, signal]) => signal.lamps);
  document.querySelectorAll(".current").forEach((node, i) => {
    node.textContent = lamps[i].milliamps === undefined ? "" : `, ${Math.round(lamps[i].milliamps)} mA`;
  });
}

const opened = new Set();
function fieldsOf(name, output) {
  const tree = el("pre", "", "…");
  const details = el("details", "", el("summary", "", "Fields"), tree, el("code", "", output.hex));
  details.addEventListener("toggle", async () => {
    details.open ? opened.add(name) : opened.delete(name);
    if (details.open) {
      const answer = await fetch(`api/v1/outputs/${encodeURIComponent(name)}/telegram`).then((r) => r.json()).catch(() => ({}));
      tree.textContent = answer.hex === output.hex ? answer.tree : "The fields could not be fetched; close and open this again.";
    }
  });
  details.open = opened.has(name);
  return details;
}

function outputCard([name, output]) {
  const tone = output.telegram === null || output.telegram === "fault" ? "bad" : "";
  const silence = output.type === "loop" ? "The loop sends nothing." : "The balise sends its default telegram.";
  return el("div", "card output",
    el("div", "title", el("h3", "", name + " ", el("span", "faint", output.type)), el("strong", "telegram " + tone, output.telegram ?? "silent")),
    el("p", "", output.summary ?? silence),
    output.readback && el("p", output.readback === "same" ? "good" : "bad", "Read back: " + output.readback),
    output.hex && fieldsOf(name, output));
}

function partRows({memories, links, followers}) {
  const row = (name, good, word, more) => el("tr", "", el("td", "", name), el("td", good ? "good" : "bad", word), el("td", "faint", more));
  const outputsOf = (f) => Object.entries(f.outputs ?? {}).map(([name, telegram]) => `${name}: ${telegram ?? "silent"}`);
  return [
    ...memories.map((m) => row("memory " + m.name, m.sound, m.sound ? "sound" : "not in use", m.problem ?? m.data)),
    ...links.map((l) => row(`${l.kind} ${l.kind === l.name ? "" : l.name}`, l.up, l.up ? "up" : "down", l.problem)),
    ...Object.entries(followers).map(([name, f]) => row("unit " + name, f.state === "ok", f.state, outputsOf(f).join(", "))),
  ];
}

function showStatus(status) {
  document.title = `${status.unit}: ${status.state}`;
  draw("unit", status.unit, (unit) => [unit]);
  draw("state", status.state, (state) => [state]);
  byId("state").className = "pill " + (status.state === "ok" ? "good" : "bad");
  draw("about", `data ${status.data || "none"} · leud ${status.version} · started ${clock(status.started)}`, (text) => [text]);
  draw("alarms", status.alarms, (all) => all.map(alarmCard));
  drawSignals(inOrder(status.signals));
  const outputs = inOrder(status.outputs).map(([name, {telegram, type, summary, hex, readback}]) => [name, {telegram, type, summary, hex, readback}]);
  draw("outputs", outputs, (all) => all.map(outputCard));
  draw("parts", {memories: status.memories, links: status.links, followers: status.followers}, partRows);
}

function headline({kind, subject = "", value}) {
  switch (kind) {
    case "signal": return value ? `${subject} shows ${value}` : `${subject} has no aspect`;
    case "output": return value ? `${subject} sends ${value}` : `${subject} is silent`;
    case "start": return `leud ${value} starts`;
    default: return `${kind} ${value ?? ""} ${subject}`;
  }
}

function showEvent(event) {
  const timeline = byId("timeline");
  const detail = (event.folded ? `after ${event.folded} more; ` : "") + (event.kind === "output" ? "" : event.detail ?? "");
  timeline.prepend(el("li", "", el("time", "", clock(event.time, 3)),
    el("span", "", el("span", event.kind === "alarm" || event.value === "fault" ? "bad" : "", headline(event) + " "), el("span", "faint", detail))));
  timeline.children[timelineLength]?.remove();
}

let stream, heardAt, triedAt = 0;

function showLost() {
  document.body.classList.add("lost");
  document.title = "No connection";
  byId("lost").textContent = heardAt
    ? `No connection to the daemon since ${clock(heardAt)}. What is shown is old.`
    : "No connection to the daemon.";
}

function connect() {
  stream?.close();
  triedAt = Date.now();
  stream = new EventSource("api/v1/stream");
  stream.addEventListener("open", () => byId("timeline").replaceChildren());
  stream.addEventListener("event", (message) => showEvent(JSON.parse(message.data)));
  stream.addEventListener("status", (message) => {
    heardAt = Date.now();
    showStatus(JSON.parse(message.data));
    document.body.classList.remove("lost");
  });
  stream.addEventListener("error", showLost);
}

// A daemon that hangs, or a network that has gone, gives no error.
function watch() {
  if (Date.now() - Math.max(heardAt ?? 0, triedAt) > silenceLimit) {
    showLost();
    connect();
  }
}

connect();
setInterval(watch, 250);
document.addEventListener("visibilitychange", watch);
