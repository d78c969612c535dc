// Polls the daemon and redraws. Everything from it goes into the page as text, never as markup.
"use strict";

const POLL_MS = 1000;
const LOAD_WINDOW_POLLS = 5;
const PLAYABLE = /\.(mp4|m4v|webm|mkv|mov|ogv|ogg|mp3|m4a|flac|opus|wav)$/i;

const byId = (id) => document.getElementById(id);
const percent = (share) => `${Math.round(100 * share)}%`;
const statuses = [];
const drawn = {};

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const row = (...cells) => element("tr", ...cells.map((cell) => element("td", cell)));

function bar(share) {
  const made = element("div");
  made.className = "bar";
  made.style.width = percent(Math.min(1, share));
  return made;
}

function size(bytes) {
  const power = Math.min(5, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${+(bytes / 1024 ** power).toFixed(1)} ${["B", "KiB", "MiB", "GiB", "TiB", "PiB"][power]}`;
}

async function api(route, body) {
  const options = body && { method: "POST", body: JSON.stringify(body), headers: { Authorization: `Bearer ${byId("token").value.trim()}` } };
  const response = await fetch(`${location.origin}/api/${route}`, options);
  const json = await response.json();
  if (!response.ok) throw new Error(json.error);
  return json;
}

/** Controls are redrawn only when their data changes, so that they keep the focus. */
function changed(key, data) {
  const before = drawn[key];
  drawn[key] = JSON.stringify(data);
  return drawn[key] !== before;
}

const plotSize = () => ({ width: byId("periods").clientWidth, height: 220 });
const axis = { stroke: "#5d6878", grid: { stroke: "#eef1f5" } };
const line = (label, stroke, more) => ({ label, stroke, width: 2, points: { show: false }, value: (_, ms) => (ms == null ? "" : `${ms.toFixed(0)} ms`), ...more });
const plot = new uPlot(
  {
    ...plotSize(),
    scales: { y: { range: (_, __, high) => [0, 1.1 * high || 1] } },
    axes: [{ ...axis, space: 90, values: (_, ticks) => ticks.map((seconds) => new Date(1000 * seconds).toLocaleTimeString()) }, { ...axis, size: 70, values: (_, ticks) => ticks.map((ms) => `${ms} ms`) }],
    series: [{ label: "time" }, line("period", "#0072b2"), line("predicted", "#d55e00", { dash: [5, 4] }), line("lower bound", "#009e73", { width: 1 })],
  },
  [[], [], [], []],
  byId("periods"),
);
new ResizeObserver(() => plot.setSize(plotSize())).observe(byId("periods"));

function drawStatus(status) {
  statuses.push({ atMs: performance.now(), ...status });
  const now = statuses.at(-1);
  const before = statuses.length > LOAD_WINDOW_POLLS ? statuses.shift() : statuses[0];
  const seconds = (now.atMs - before.atMs) / 1000 || Infinity;
  byId("summary").textContent = `${status.directory} is ${status.state} · ${status.disks.length} disks · ${size(status.freeBytes)} of ${size(status.capacityBytes)} free · ${status.clock} clock`;
  const figures = {
    retrieval: status.retrieval,
    "guaranteed streams": status.streams.guaranteed,
    "best effort": status.streams.bestEffort,
    "blocks a second": Math.round((now.blocksRead - before.blocksRead) / seconds),
    "period limit": `${Math.round(status.periodLimitMs)} ms`,
    hiccups: status.hiccups,
    refusals: status.refusals,
    fallbacks: status.fallbacks,
  };
  byId("figures").replaceChildren(...Object.entries(figures).map(([name, value]) => element("div", element("dt", name), element("dd", value))));
  const alerts = [...(status.advice ?? []), ...status.refusedPlugins, ...(status.setAside ? [`${status.setAside.retrieval} is set aside. ${status.setAside.reason}`] : [])];
  byId("alerts").replaceChildren(...alerts.map((text) => element("p", text)));
  byId("disks").replaceChildren(
    ...status.disks.map((disk, index) => {
      const busy = (disk.busySeconds - (before.disks[index]?.busySeconds ?? 0)) / seconds;
      return row(`disk ${disk.number}`, bar(busy), disk.state === "online" ? percent(Math.min(1, busy)) : disk.state);
    }),
  );
  const recent = status.readsByZone.map((reads, zone) => reads - (before.readsByZone[zone] ?? 0));
  const reads = recent.some(Boolean) ? recent : status.readsByZone;
  const total = reads.reduce((sum, count) => sum + count, 0) || 1;
  byId("zones").replaceChildren(...reads.map((count, zone) => row(`zone ${zone + 1}`, bar(count / Math.max(1, ...reads)), percent(count / total))));
  const shadow = status.shadow;
  byId("shadow").textContent = !shadow
    ? ""
    : shadow.periods
      ? `Shadow${shadow.running ? ", so far" : ""}: ${shadow.retrieval} planned ${shadow.meanPeriodMs.toFixed(0)} ms a period, against ${shadow.activeMeanPeriodMs.toFixed(0)} ms for ${shadow.against}, on ${shadow.periods} batches.`
      : `Shadow: ${shadow.retrieval} has planned no batch. ${shadow.lastFailure ?? ""}`;
}

function drawTitles(titles) {
  if (!changed("titles", titles)) return;
  const rows = titles.map((title) => {
    const link = element("a", title.name);
    link.href = `/titles/${encodeURIComponent(title.name)}`;
    const play = element("button", "Play");
    play.onclick = () => Object.assign(byId("player"), { hidden: false, autoplay: true, src: link.href });
    const rate = title.bytesPerSecond ? `${+(title.bytesPerSecond / 125000).toFixed(2)} Mbit/s` : "best effort";
    return row(link, size(title.sizeBytes), rate, title.placement, PLAYABLE.test(title.name) ? play : "");
  });
  byId("titles").replaceChildren(...(rows.length ? rows : [row("None yet. Store one with: platter put ARRAY FILE")]));
}

function drawChoices(retrievals, active) {
  if (!changed("choices", [retrievals, active])) return;
  const options = retrievals.map((each) => Object.assign(new Option(each.name), { title: each.refusal ?? each.summary, disabled: "refusal" in each, selected: each.name === active.split(":")[0] }));
  byId("retrieval").replaceChildren(...options);
}

async function poll() {
  try {
    const [status, { periods }, { titles }, { retrievals }] = await Promise.all(["status", "periods", "titles", "strategies"].map((route) => api(route)));
    drawStatus(status);
    drawTitles(titles);
    drawChoices(retrievals, status.retrieval);
    plot.setData([periods.map((each) => each.atMs / 1000), ...["periodMs", "predictedMs", "lowerBoundMs"].map((field) => periods.map((each) => each[field]))]);
  } catch (error) {
    byId("alerts").replaceChildren(element("p", `The daemon does not answer: ${error.message}`));
  }
  setTimeout(poll, POLL_MS);
}

byId("switch").onsubmit = async (event) => {
  event.preventDefault();
  const strategy = byId("retrieval").value;
  try {
    const shadowing = event.submitter?.name === "shadow";
    await (shadowing ? api("shadow", { strategy, seconds: 30 }) : api("strategy", { strategy }));
    byId("answer").textContent = shadowing ? "" : `The retrieval is now ${strategy}.`;
  } catch (error) {
    byId("answer").textContent = error.message;
  }
};

// A token after the # never reaches a server or its logs.
const given = new URLSearchParams(location.hash.slice(1)).get("token");
if (given) {
  byId("token").value = given;
  history.replaceState(null, "", location.pathname);
}
poll();
