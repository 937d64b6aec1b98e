"use strict";
// Draws the two 3-D views of the report and the live page in parallel projection. They turn together.
const DEGREE = Math.PI / 180;
const COLOURS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const [WIRE, BURIED, LEAD, METAL] = ["#0072b2", "#7a4a12", "#8e44ad", [140, 184, 219]];
// Each kind's colour, corners, radius in pixels and first corner's angle, and where its label stands.
const MARKS = {
  line: [LEAD, 4, 3, 0, [8, 0]],
  network: [LEAD, 4, 7, 0, [-10, 9]],
  load: ["#009e73", 4, 8, 45, [-9, -12]],
  feed: ["#d55e00", 24, 4.5, 0, [8, -12]],
};
// How far below a level lead its label stands instead.
const ACROSS = { line: -14, network: 16 };
const LIGHT = [-0.4, 0.6, 0.69];
// The largest current's curve stands this share of the view's radius off its wire. More wires get colours alone.
const [CURRENT, CURRENT_HEIGHT, MOST_CURVES] = ["#d55e00", 0.25, 40];
const eye = { azimuth: -55 * DEGREE, elevation: 25 * DEGREE };
// What `showScene` was last given, and what it made of that.
let scene, fitted, inSoil, inAir, parts, currents, facets;

// Right, up, and toward the viewer.
function project([x, y, z]) {
  const toward = x * Math.cos(eye.azimuth) + y * Math.sin(eye.azimuth);
  const [sine, cosine] = [Math.sin(eye.elevation), Math.cos(eye.elevation)];
  return [y * Math.cos(eye.azimuth) - x * Math.sin(eye.azimuth), z * cosine - toward * sine, z * sine + toward * cosine];
}

function trace(pen, points) {
  pen.beginPath();
  for (const [right, up] of points.map(project)) pen.lineTo(right, -up);
}

function colour(level) {
  const place = Math.min(level ** 2, 0.9999) * (COLOURS.length - 1), low = Math.floor(place);
  return COLOURS[low].map((value, i) => value + (COLOURS[low + 1][i] - value) * (place - low));
}

function quadrilaterals(grid) {
  return grid.slice(1).flatMap((row, i) => row.slice(1).map((_, j) => [grid[i][j], grid[i][j + 1], row[j + 1], row[j]]));
}

const middle = points => [0, 1, 2].map(axis => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

function fitGeometry() {
  const everything = [...scene.lines, ...scene.leads, ...scene.solids.flat()].flat();
  const [low, high] = [Math.min, Math.max].map(pick => [0, 1, 2].map(
    axis => everything.reduce((best, point) => pick(best, point[axis]), everything[0][axis])));
  if (scene.grounded) [low[2], high[2]] = [Math.min(low[2], 0), Math.max(high[2], 0)];
  const centred = point => point.map((value, axis) => value - (low[axis] + high[axis]) / 2);
  const reach = everything.reduce((best, point) => Math.max(best, Math.hypot(...centred(point))), (high[2] - low[2]) / 2)
    * (scene.grounded ? 1.2 : 1.08);
  fitted = point => centred(point).map(value => value / reach);
  const buried = new Set(scene.buried);
  [inSoil, inAir] = [true, false].map(
    wanted => scene.lines.filter((_, index) => buried.has(index) === wanted).map(line => line.map(fitted)));
  const faces = scene.solids.flatMap(grid => quadrilaterals(grid.map(row => row.map(fitted))));
  // Among solids, each piece of a wire has its own depth.
  const pieces = faces.length ? inAir.flatMap(line => line.slice(1).map((end, i) => [line[i], end])) : inAir;
  parts = [[faces, true], [pieces, false]].flatMap(
    ([list, isFace]) => list.map(points => ({ points, isFace, centre: middle(points) })));
  currents = (scene.currents ?? []).map(({ points, level }) => ({ points: points.map(fitted), level }));
}

function stroke(pen, lines, style, width, dashes) {
  [pen.strokeStyle, pen.lineWidth] = [style, width];
  pen.setLineDash(dashes);
  for (const line of lines) {
    trace(pen, line);
    pen.stroke();
  }
  pen.setLineDash([]);
}

function shade(face) {
  const [a, b, c, d] = face.map(project), [u, v] = [c.map((x, i) => x - a[i]), d.map((x, i) => x - b[i])];
  const normal = [0, 1, 2].map(i => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  const lit = Math.abs(normal.reduce((sum, x, i) => sum + x * LIGHT[i], 0)) / (Math.hypot(...normal) || 1);
  return `rgb(${METAL.map(value => value * (0.5 + 0.5 * lit))})`;
}

function drawMark(pen, pixel, { kind, point, label, along }) {
  const [style, sides, radius, first, beside] = MARKS[kind], [right, up] = project(fitted(point));
  const [wide, high] = project(along).map(Math.abs), offset = wide > high ? [0, ACROSS[kind]] : beside;
  pen.save();
  pen.transform(pixel, 0, 0, pixel, right, -up);
  pen.beginPath();
  for (let angle = first; angle < first + 360; angle += 360 / sides) {
    pen.lineTo(radius * Math.cos(angle * DEGREE), radius * Math.sin(angle * DEGREE));
  }
  pen.fillStyle = style;
  pen.fill();
  [pen.textAlign, pen.textBaseline] = [offset[0] > 0 ? "left" : offset[0] ? "right" : "center", "middle"];
  [pen.strokeStyle, pen.lineWidth] = ["#fff", 3];
  pen.strokeText(label, ...offset);
  pen.fillText(label, ...offset);
  pen.restore();
}

// Each point of a wire, moved off it by its current: upward, or along x where the wire is steep.
function currentCurve({ points, level }) {
  return points.map((point, i) => {
    const [before, after] = [points[Math.max(i - 1, 0)], points[Math.min(i + 1, points.length - 1)]];
    const along = after.map((value, axis) => value - before[axis]);
    const away = Math.abs(along[2]) > 0.8 * Math.hypot(...along) ? 0 : 2;
    return point.map((value, axis) => value + (axis === away) * CURRENT_HEIGHT * level[i]);
  });
}

function drawCurrents(pen, pixel) {
  const areFew = currents.length <= MOST_CURVES;
  for (const wire of areFew ? currents : []) {
    const curve = currentCurve(wire);
    trace(pen, [...curve, ...[...wire.points].reverse()]);
    pen.fillStyle = `${CURRENT}22`;
    pen.fill();
    stroke(pen, [curve], CURRENT, pixel, []);
  }
  for (const { points, level } of areFew && scene.solids.length ? [] : currents) {
    points.slice(1).forEach((end, i) => {
      const style = `rgb(${colour(Math.sqrt((level[i] + level[i + 1]) / 2))})`;
      stroke(pen, [[points[i], end]], style, (areFew ? 3 : 1.5) * pixel, []);
    });
  }
}

function drawGeometry(pen, pixel) {
  if (scene.grounded) {
    const level = fitted([0, 0, 0])[2], radius = Math.sqrt(1.1 - level ** 2) * 0.9;
    trace(pen, scene.phi.map(phi => [radius * Math.cos(phi * DEGREE), radius * Math.sin(phi * DEGREE), level]));
    pen.fillStyle = "#e9e4d8";
    pen.fill();
  }
  stroke(pen, inSoil, BURIED, (inSoil.length > 20 ? 1 : 1.5) * pixel, [5 * pixel, 3 * pixel]);
  for (const part of parts) part.depth = project(part.centre)[2];
  for (const { points, isFace } of parts.sort((one, other) => one.depth - other.depth)) {
    pen.fillStyle = isFace ? shade(points) : WIRE;
    const width = isFace || inAir.length > 20 ? 1 : 2.5;
    stroke(pen, [isFace ? [...points, points[0]] : points], pen.fillStyle, width * pixel, []);
    if (isFace) pen.fill();
  }
  drawCurrents(pen, pixel);
  stroke(pen, scene.leads.map(lead => lead.map(fitted)), LEAD, 2 * pixel, [2 * pixel, 3 * pixel]);
  for (const mark of scene.marks) drawMark(pen, pixel, mark);
  return scene.extent;
}

function fitPattern() {
  const corners = scene.radius.map((row, i) => row.map((radius, j) => {
    const [theta, phi] = [scene.theta[i] * DEGREE, scene.phi[j] * DEGREE];
    return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)].map(x => x * radius);
  }));
  facets = quadrilaterals(corners).map(points => {
    const centre = middle(points);
    return { points, centre, colour: colour(Math.hypot(...centre)) };
  });
}

function drawPattern(pen, pixel) {
  for (const facet of facets) facet.depth = project(facet.centre)[2];
  pen.lineWidth = 0.6 * pixel;
  for (const facet of facets.sort((one, other) => one.depth - other.depth)) {
    trace(pen, facet.points);
    pen.closePath();
    pen.fillStyle = `rgb(${facet.colour})`;
    pen.strokeStyle = `rgb(${facet.colour.map(value => 0.8 * value)})`;
    pen.fill();
    pen.stroke();
  }
  return "";
}

function drawAxes(pen, x, y) {
  pen.strokeStyle = pen.fillStyle = "#555";
  pen.lineWidth = 1;
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  [..."xyz"].forEach((name, axis) => {
    const [right, up] = project([0, 1, 2].map(other => 30 * (other === axis)));
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + right, y - up);
    pen.stroke();
    pen.fillText(name, x + 1.3 * right, y - 1.3 * up);
  });
}

function draw() {
  if (!scene) return;
  for (const [name, paint] of [["geometry", drawGeometry], ["pattern", drawPattern]]) {
    const canvas = document.getElementById(name), pen = canvas.getContext("2d");
    const [width, height, dots] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio];
    const scale = 0.46 * Math.min(width, height);
    [canvas.width, canvas.height] = [width * dots, height * dots];
    pen.setTransform(scale * dots, 0, 0, scale * dots, width * dots / 2, height * dots / 2);
    pen.lineJoin = "round";
    pen.font = "13px system-ui, sans-serif";
    const label = paint(pen, 1 / scale);
    pen.setTransform(dots, 0, 0, dots, 0, 0);
    drawAxes(pen, 48, height - 44);
    pen.textAlign = "right";
    pen.fillText(label, width - 10, height - 14);
  }
}

function showScene(next) {
  scene = next;
  fitGeometry();
  fitPattern();
  draw();
}

function turn(right, down) {
  eye.azimuth -= right * DEGREE;
  eye.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, eye.elevation + down * DEGREE));
  draw();
}

for (const canvas of document.querySelectorAll("canvas")) {
  canvas.addEventListener("pointerdown", event => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener("pointermove", event => event.buttons && turn(event.movementX / 2, event.movementY / 2));
  canvas.addEventListener("keydown", event => {
    const step = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, -5], ArrowDown: [0, 5] }[event.key];
    if (step) {
      event.preventDefault();
      turn(...step);
    }
  });
}
window.addEventListener("resize", draw);
const embedded = document.getElementById("scene");
if (embedded) showScene(JSON.parse(embedded.textContent));
