"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const PAGE = 500;
let shown = PAGE;
let opened = null;

// Children that are strings become text nodes, so nothing from an object is ever read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const number = value => value.toLocaleString("en-US");
const isProblem = cell => cell.status === "failed" || cell.status === "no_answer";

function ofLimit(insns) {
  const percent = 100 * insns / data.limit;
  return percent > 0 && percent < 0.1 ? "<0.1%" : percent.toFixed(1) + "%";
}

function bar(share) {
  const fill = element("span");
  fill.style.width = Math.min(100, 100 * share) + "%";
  return element("span", "bar", fill);
}

function verdict(cell) {
  const word = {success: isProblem(cell) ? "changed" : "ok", failure: "rejected"}[cell.verdict] || cell.verdict;
  return cell.status === "expected" ? word + " (expected)" : word;
}

data.rows.forEach((row, index) => {
  const cells = row.cells.filter(Boolean);
  const accepted = cells.filter(cell => cell.verdict === "success").map(cell => cell.insns);
  row.index = index;
  row.cost = Math.max(0, ...cells.map(cell => cell.insns));
  row.spread = accepted.length ? Math.max(...accepted) - Math.min(...accepted) : 0;
  row.problems = cells.some(isProblem);
  row.differing = new Set(cells.map(cell => cell.verdict)).size > 1;
  row.all = true;
  row.words = [row.file + "/" + row.program, ...cells.map(cell => cell.remark)].join("\n").toLowerCase();
});

function gridCell(cell) {
  if (!cell) return element("td", "", "-");
  const td = element("td", cell.status, verdict(cell) + (cell.verdict === "success" ? " " + number(cell.insns) : ""));
  td.title = cell.remark;
  return td;
}

function gridRow(row) {
  const link = element("a", "", element("span", "file", row.file + " / "), row.program);
  link.href = "#" + row.index;
  const limit = element("td", "", bar(row.cost / data.limit), ofLimit(row.cost));
  const tr = element("tr", "", element("td", "", link), ...row.cells.map(gridCell), limit);
  tr.onclick = () => { location.hash = row.index; };
  return tr;
}

function drawGrid() {
  const wanted = byId("search").value.trim().toLowerCase();
  const order = byId("order").value;
  const rows = data.rows.filter(row => row[byId("show").value] && row.words.includes(wanted));
  if (order !== "name") rows.sort((a, b) => b[order] - a[order]);
  byId("grid").tBodies[0].replaceChildren(...rows.slice(0, shown).map(gridRow));
  byId("count").textContent = `${number(rows.length)} of ${number(data.rows.length)} programs`;
  byId("more").hidden = rows.length <= shown;
}

// Lines are paired by their instruction or source, as kernels print the same step with different states.
function stepOf(line) {
  const step = /^\d+: \(..\)/.exec(line);
  return step ? step[0] : line.replace(/ @ \S+:\d+$/, "");
}

function align(left, right) {
  const [a, b] = [left.map(stepOf), right.map(stepOf)];
  const common = Array.from({length: a.length + 1}, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      common[i][j] = a[i] === b[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const pairs = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const both = i < a.length && j < b.length;
    if (both && (a[i] === b[j] || common[i + 1][j + 1] === common[i][j])) pairs.push([left[i++], right[j++]]);
    else if (j === b.length || (both && common[i + 1][j] === common[i][j])) pairs.push([left[i++], ""]);
    else pairs.push(["", right[j++]]);
  }
  return pairs;
}

function logLines(cell) {
  if (!cell) return ["It did not run on this target."];
  const none = cell.verdict === "success" ? "Accepted. Run with -l2 to keep such logs." : cell.remark;
  return (data.logs[cell.log] || none).split("\n");
}

function drawLogs() {
  const sides = ["left", "right"].map(side => opened.cells[byId(side).value]);
  const comparable = sides.every(cell => cell && data.logs[cell.log]);
  const logCell = line => element("td", line.startsWith(";") ? "source" : "", line);
  byId("logs").replaceChildren(...align(...sides.map(logLines)).map(
    ([left, right]) => element("tr", comparable && left !== right ? "differs" : "", logCell(left), logCell(right))));
}

function costRow(row, cell, target) {
  return element("tr", "",
    element("td", "", target.name),
    element("td", cell.status, verdict(cell)),
    element("td", "", bar(row.cost ? cell.insns / row.cost : 0), number(cell.insns)),
    element("td", "", ofLimit(cell.insns)),
    element("td", "", number(cell.states)),
    element("td", "", cell.remark));
}

function drawDetail() {
  opened = data.rows[location.hash.slice(1)];
  if (!opened || !opened.cells) return byId("detail").close();
  byId("title").textContent = opened.file + " / " + opened.program;
  const titles = ["Target", "Verdict", "Instructions", "Of limit", "States", "Remark"];
  byId("costs").replaceChildren(
    element("tr", "", ...titles.map(title => element("th", "", title))),
    ...opened.cells.flatMap((cell, i) => cell ? [costRow(opened, cell, data.targets[i])] : []));
  const left = Math.max(0, opened.cells.findIndex(cell => cell && isProblem(cell)));
  const other = opened.cells.findIndex(cell => cell && cell.verdict !== opened.cells[left]?.verdict);
  byId("left").value = left;
  byId("right").value = other >= 0 ? other : (left + 1) % data.targets.length;
  drawLogs();
  if (!byId("detail").open) byId("detail").showModal();
}

byId("summary").textContent = data.summary;
byId("caveats").append(...data.caveats.map(caveat => element("p", "", caveat)));
byId("grid").tHead.append(element("tr", "",
  element("th", "", "Program"),
  ...data.targets.map(target => element("th", "", target.name, element("small", "", target.release))),
  element("th", "", "Of limit", element("small", "", number(data.limit) + " instructions"))));
for (const side of ["left", "right"]) {
  byId(side).append(...data.targets.map((target, i) => new Option(target.name, i)));
  byId(side).onchange = drawLogs;
}
for (const control of ["search", "show", "order"]) {
  byId(control).oninput = () => { shown = PAGE; drawGrid(); };
}
byId("more").onclick = () => { shown += PAGE; drawGrid(); };
byId("detail").onclose = () => { location.hash = "-"; };
window.onhashchange = drawDetail;
drawGrid();
drawDetail();
