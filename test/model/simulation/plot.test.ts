import { expect, test } from "vitest";
import { simulate } from "../../../src/index.ts";
import { drawLinePlot } from "../../../src/plot/line-plot.ts";
import { plotResults } from "../../../src/simulation/plot.ts";

function run(name, options) {
  return { name, result: simulate("ccsds-tc128", { at: [0, 1, 9], frames: 40, ...options }) };
}

function texts(svg) {
  return [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
}

test("curves are named by what differs, and share their Shannon limit", async () => {
  const shown = texts(await plotResults([run("a", { iterations: 2 }), run("b", { iterations: 9 })], {}));
  expect(shown.filter((text) => /[a-z]{2}/i.test(text)).sort()).toEqual([
    "Eb/N0 (dB)",
    "Shannon limit, rate 0.5",
    "ccsds-tc128, min-sum, iterations 2",
    "ccsds-tc128, min-sum, iterations 9",
    "frame error rate",
    "normal approximation, (128, 64)",
  ]);
});

test("runs over different keys are not drawn together", () => {
  const runs = [run("a", {}), run("b", { channel: "flips" })];
  expect(() => plotResults(runs, {})).toThrow("a sweeps Eb/N0 (dB) and b sweeps flips in a frame");
});

test("a logarithmic axis puts decades at equal steps, and leaves out zero", async () => {
  const points = [1, 0.1, 0.01, 0].map((y, x) => ({ x, y }));
  const axes = { x: { label: "x", domain: [0, 2] }, y: { label: "y", logarithmic: true } };
  const svg = await drawLinePlot({ ...axes, series: [{ name: "line", points }] });
  expect(svg).toContain('d="M0,0L280,190L560,380"');
});

test("the user's text stays text, and an empty plot is still a picture", async () => {
  const text = `<script>"&'\u0001`;
  const axis = { label: text, logarithmic: true };
  const svg = await drawLinePlot({
    title: text,
    x: axis,
    y: axis,
    series: [{ name: text, points: [] }],
    markers: [{ x: 1, label: text }],
  });
  expect(texts(svg)).toContain(`&lt;script&gt;"&amp;'`);
  expect(svg).not.toMatch(/<script|NaN/);
  expect(svg).not.toContain("\u0001");
});
