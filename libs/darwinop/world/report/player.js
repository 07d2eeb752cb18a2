// The time slider of a run's report. world/report/replay.py writes the data that it reads.
"use strict";
const byId = id => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const data = JSON.parse(byId("replay").textContent);
const [slider, plan, camera, video] = ["slider", "plan", "camera", "video"].map(byId);
const duration = Number(slider.max);
const GRID = 10000; // as in chart.py
const ROUTE_LIFE = 2; // s for which a route is shown when no newer one follows
const EDGE = 0.25; // m that the close-up keeps between the robot and its border
const KEY_STEP = 0.04; // s that an arrow key moves the slider
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// The index of the last entry that is not later than `time`, or -1.
function latest(entries, time, timeOf = entry => entry[0]) {
  let low = -1, high = entries.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (timeOf(entries[middle]) <= time + 1e-6) low = middle; else high = middle;
  }
  return low;
}

function place(element, x, y, yaw = 0) {
  element?.setAttribute("transform", `translate(${x} ${y}) rotate(${yaw * 180 / Math.PI})`);
}

function showPlan(time) {
  const before = Math.max(0, latest(data.t, time, t => t)), after = Math.min(before + 1, data.t.length - 1);
  const share = clamp((time - data.t[before]) / (data.t[after] - data.t[before] || 1), 0, 1);
  const now = column => column[before] + share * (column[after] - column[before]);
  const [x, y, yaw] = data.torso.map(now);
  place(byId("robot"), x, y, yaw);
  place(byId("sight"), x, y, yaw + (data.pan ? now(data.pan) : 0));
  all(".foot", plan).forEach((foot, side) => {
    const [ahead, left, turn, lifted] = data.feet[side].map(now);
    place(foot, ahead, left, turn);
    foot.classList.toggle("lifted", lifted > 0.5);
  });
  all(".thing", plan).forEach((thing, index) => place(thing, ...data.things[index].map(now)));
  all(".incident", plan).forEach(dot => dot.classList.toggle("to-come", time < dot.dataset.from - KEY_STEP));
  const [planned, route] = data.routes[latest(data.routes, time)] ?? [-Infinity, []];
  byId("route").setAttribute("d", time - planned < ROUTE_LIFE && route.length ? `M${route.join("L")}` : "");
  frame(byId("whole").checked ? data.whole : data.closeUp, [x, y]);
}

// Fills the plan's box with that part of the floor, moved just enough to keep the robot in it.
function frame([low, high], robot) {
  const box = [plan.clientWidth || 1, plan.clientHeight || 1];
  const metresPerPixel = Math.max(...box.map((pixels, axis) => (high[axis] - low[axis]) / pixels));
  const [width, height] = box.map(pixels => pixels * metresPerPixel);
  const [x, y] = [width, height].map((size, axis) =>
    clamp((low[axis] + high[axis]) / 2, robot[axis] - size / 2 + EDGE, robot[axis] + size / 2 - EDGE));
  plan.setAttribute("viewBox", `${x - width / 2} ${-y - height / 2} ${width} ${height}`);
  byId("span").textContent = `${width.toFixed(1)} m across`;
}

function showCamera(time) {
  const index = latest(data.frames, time), [taken, source] = data.frames[Math.max(0, index)];
  if (camera.dataset.taken !== String(taken)) [camera.dataset.taken, camera.src] = [taken, source];
  camera.classList.toggle("to-come", index < 0);
  byId("age").textContent = `${index < 0 ? "first picture" : "taken"} at ${taken.toFixed(1)} s`;
}

// Each curve's points are read back from its path, so that the page holds them only once.
const curves = all(".timed .curves").flatMap(area => all("path", area).map((path, index) => ({
  output: all(".key > span", area.parentNode)[index + 1].querySelector("output"),
  points: [...path.getAttribute("d").matchAll(/([ML])(-?\d+),(-?\d+)/g)].map(([, pen, x, y]) => [+x, +y, pen]),
  low: Number(area.dataset.low),
  high: Number(area.dataset.high),
}))).filter(curve => curve.output);

function showCharts(time) {
  all(".cursor").forEach(cursor => cursor.style.left = `${100 * time / duration}%`);
  const x = GRID * time / duration;
  for (const {output, points, low, high} of curves) {
    const index = latest(points, x + 0.5), point = points[index];
    const onCurve = point && (points[index + 1]?.[2] === "L" || x - point[0] < GRID / 100);
    const digits = clamp(2 - Math.floor(Math.log10(high - low)), 0, 20);
    output.textContent = onCurve ? (high - point[1] / GRID * (high - low)).toFixed(digits).replace(/^-(?=[0.]*$)/, "") : "–";
  }
}

function show(time) {
  time = clamp(time, 0, duration);
  slider.value = time;
  byId("clock").textContent = `${time.toFixed(2)} s`;
  const event = data.events[latest(data.events, time)]?.[1];
  byId("event").textContent = event ? `“${event}”` : "";
  byId("order").textContent = data.orders?.[latest(data.orders, time)]?.[1] ?? "";
  if (plan) showPlan(time);
  if (camera) showCamera(time);
  showCharts(time);
}

let playing = 0; // the pending animation frame
let videoLeads = false; // it does once the reader has started it, until they move the slider
function pause() {
  cancelAnimationFrame(playing);
  playing = 0;
  byId("play").textContent = "Play";
}

function seek(time) {
  pause();
  show(time);
  videoLeads = false;
  video?.pause();
  if (video) video.currentTime = slider.valueAsNumber;
}

byId("play").onclick = () => {
  if (playing) return seek(slider.valueAsNumber);
  seek(slider.valueAsNumber < duration - KEY_STEP ? slider.valueAsNumber : 0);
  const origin = performance.now() / 1000 - slider.valueAsNumber;
  byId("play").textContent = "Pause";
  (function advance() {
    const time = performance.now() / 1000 - origin;
    if (time >= duration) return seek(duration);
    show(time);
    playing = requestAnimationFrame(advance);
  })();
};
slider.oninput = () => seek(slider.valueAsNumber);
slider.onkeydown = event => {
  const direction = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  if (!direction) return;
  event.preventDefault();
  seek(slider.valueAsNumber + direction * (event.shiftKey ? 1 : KEY_STEP));
};
for (const area of all(".timed .area")) {
  area.onclick = event => seek(duration * (event.clientX - area.getBoundingClientRect().left) / area.clientWidth);
}
for (const picture of all("[data-time]")) {
  picture.onclick = () => seek(Number(picture.dataset.time));
  picture.onkeydown = event => { if (event.key === "Enter") picture.click(); };
}
if (video) {
  video.onplay = () => { pause(); videoLeads = true; };
  video.ontimeupdate = () => { if (videoLeads) show(video.currentTime); };
}
if (plan) byId("whole").onchange = window.onresize = () => show(slider.valueAsNumber);
seek(data.moment);
