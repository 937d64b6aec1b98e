"use strict";
// Draws the two 3-D views of the report and the live page in parallel projection. They turn together.
const DEGREE = Math.PI / 180;
const COLOURS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const [WIRE, BURIED, LEAD, METAL] = ["#0072b2", "#7a4a12", "#8e44ad", [140, 184, 219]];
const [PLATE, EDGE, COPPER] = [[224, 230, 237], "#7b8591", [213, 94, 0]];
// The opacity of what shows through a plate; and how near to a plane a point is in it, in radii of the view.
const [FAINT, IN_PLANE] = [0.45, 2e-4];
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
const eye = {};
// What `showScene` was last given, and what it made of that.
let scene, fitted, inSoil, inAir, plates, parts, currents, facets;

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
  const place = Math.min(level, 0.9999) * (COLOURS.length - 1), low = Math.floor(place);
  return COLOURS[low].map((value, i) => value + (COLOURS[low + 1][i] - value) * (place - low));
}

function quadrilaterals(grid) {
  return grid.slice(1).flatMap((row, i) => row.slice(1).map((_, j) => [grid[i][j], grid[i][j + 1], row[j + 1], row[j]]));
}

const middle = points => [0, 1, 2].map(axis => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

const heightOver = ({ corners: [first], normal }, point) => normal.reduce((sum, x, i) => sum + x * (point[i] - first[i]), 0);

// A thing to paint, which has a `width` in pixels if it is a line, and is lit if its `style` is a list.
const part = (points, style, more) => ({ points, style, centre: middle(points), ...more });

// The plates in the colours of their current, or else as bare metal; and then their edges.
function onPlates() {
  const { patches, arrows } = scene.surfaces ?? {};
  const faces = !patches ? scene.faces.map(({ plate, points }) => part(points.map(fitted), PLATE, { plate })) : [
    ...patches.flatMap(({ plate, grid, levels }) => {
      const styles = levels.flat().map(level => `rgb(${colour(level)})`);
      return quadrilaterals(grid.map(row => row.map(fitted))).map((cell, i) => part(cell, styles[i], { plate, seam: 0.7 }));
    }),
    ...arrows.flatMap(({ plate, triangles }) => triangles.map(points => part(points.map(fitted), "#fff", { plate }))),
  ];
  return [...faces, ...scene.edges.map(
    ({ plate, points, place }) => part(points.map(fitted), EDGE, { plate, width: 1.2, centre: fitted(place) }))];
}

// The parts in the order of painting, by the planes of partition.py.
function backToFront(planes, among) {
  if (!planes) {
    for (const one of among) one.depth = project(one.centre)[2];
    return among.sort((one, other) => one.depth - other.depth);
  }
  const plane = { corners: [fitted(planes.point)], normal: planes.normal }, margin = planes.isThick * IN_PLANE;
  const [behind, within, ahead] = [[], [], []];
  for (const one of among) {
    const above = heightOver(plane, one.centre);
    (above > margin ? ahead : above < -margin ? behind : within).push(one);
  }
  const order = [backToFront(planes.behind, behind), within, backToFront(planes.ahead, ahead)];
  return (project(plane.normal)[2] > 0 ? order : order.reverse()).flat();
}

// Whether a plate is in front of a point: one that has an odd count of edges to its right.
function isHidden(point) {
  const [right, up] = project(point);
  return plates.some(plate => {
    const [above, corners] = [heightOver(plate, point), plate.corners.map(project)];
    return Math.abs(above) > IN_PLANE && above * project(plate.normal)[2] < 0 && corners.filter(([x, y], i) => {
      const [u, v] = corners.at(i - 1);
      return (y > up) !== (v > up) && right < x + (up - y) * (u - x) / (v - y);
    }).length % 2;
  });
}

function fitGeometry() {
  const everything = [...scene.lines, ...scene.leads, ...scene.solids.flat(), ...scene.plates.map(one => one.corners)].flat();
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
  plates = scene.plates.map(plate => ({ ...plate, corners: plate.corners.map(fitted) }));
  // Among solids and plates, each piece of a wire has its own depth.
  const pieces = faces.length || plates.length ? inAir.flatMap(line => line.slice(1).map((end, i) => [line[i], end])) : inAir;
  parts = [
    ...onPlates(), ...faces.map(points => part(points, scene.surfaces ? COPPER : METAL, { seam: 1 })),
    ...pieces.map(points => part(points, scene.surfaces ? CURRENT : WIRE, { width: inAir.length > 20 ? 1 : 2.5 })),
  ];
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

function shade({ points, plate, style }) {
  const [a, b, c, d = a] = points.map(project), [u, v] = [c.map((x, i) => x - a[i]), d.map((x, i) => x - b[i])];
  const normal = plates[plate] ? project(plates[plate].normal)
    : [0, 1, 2].map(i => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  const lit = Math.abs(normal.reduce((sum, x, i) => sum + x * LIGHT[i], 0)) / (Math.hypot(...normal) || 1);
  const least = plates[plate] ? 0.75 : 0.5;
  return `rgb(${style.map(value => value * (least + (1 - least) * lit))})`;
}

function drawMark(pen, pixel, { kind, point, label, along }) {
  const [style, sides, radius, first, beside] = MARKS[kind], [right, up] = project(fitted(point));
  const [wide, high] = project(along).map(Math.abs), offset = wide > high ? [0, ACROSS[kind]] : beside;
  pen.save();
  pen.globalAlpha = isHidden(fitted(point)) ? FAINT : 1;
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
    pen.globalAlpha = isHidden(wire.points[wire.points.length >> 1]) ? FAINT : 1;
    trace(pen, [...curve, ...[...wire.points].reverse()]);
    pen.fillStyle = `${CURRENT}22`;
    pen.fill();
    stroke(pen, [curve], CURRENT, pixel, []);
  }
  pen.globalAlpha = 1;
  // Beside plates, colours are those of the surface current alone.
  for (const { points, level } of plates.length || (areFew && scene.solids.length) ? [] : currents) {
    points.slice(1).forEach((end, i) => {
      const style = `rgb(${colour((level[i] + level[i + 1]) / 2)})`;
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
  pen.lineCap = "round";
  // A solid hides its faces that are turned away.
  const isTurnedAway = plates.map(({ normal, isSheet }) => !isSheet && project(normal)[2] <= 0);
  for (const one of backToFront(scene.planes, parts.filter(({ plate }) => !isTurnedAway[plate]))) {
    pen.strokeStyle = pen.fillStyle = Array.isArray(one.style) ? shade(one) : one.style;
    trace(pen, one.points);
    if (!one.width) {
      pen.closePath();
      pen.fill();
    }
    if (one.width ?? one.seam) {
      pen.lineWidth = (one.width ?? one.seam) * pixel;
      pen.stroke();
    }
  }
  [pen.globalAlpha, pen.lineCap] = [FAINT, "butt"];
  stroke(pen, scene.axes.map(line => line.map(fitted)), scene.surfaces ? CURRENT : WIRE, 1.2 * pixel, []);
  pen.globalAlpha = 1;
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
    return { points, centre, colour: colour(Math.hypot(...centre) ** 2) };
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

// The scale of the surface current, whose top right corner is at x, y.
function drawScale(pen, x, y, tall) {
  const [wide, bands] = [10, pen.createLinearGradient(0, y + tall, 0, y)];
  COLOURS.forEach((rgb, i) => bands.addColorStop(i / (COLOURS.length - 1), `rgb(${rgb})`));
  pen.fillText("A/m", x, y - 12);
  for (const { level, text } of scene.surfaces.ticks) {
    pen.fillText(text, x - wide - 6, y + tall * (1 - level));
    pen.fillRect(x - wide - 3, y + tall * (1 - level) - 0.5, 3, 1);
  }
  pen.fillStyle = bands;
  pen.fillRect(x - wide, y, wide, tall);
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
    if (name === "geometry" && scene.surfaces) drawScale(pen, width - 10, 30, 0.45 * height);
  }
}

function showScene(next) {
  if (!scene) [eye.azimuth, eye.elevation] = next.eye.map(angle => angle * DEGREE);
  scene = next;
  fitGeometry();
  fitPattern();
  draw();
}

function turn(right, down) {
  if (!scene) return;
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
