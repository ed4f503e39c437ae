// The recordings and known answers of real links.
import { readFileSync } from "node:fs";
import { dataPath, hasData, readDataJson } from "./needs.ts";

/** With no data, one entry stands in, so that a test is seen to be skipped. */
const NONE = [{ link: "the catalogue", samples: "", answers: "" }];

export const { receive: RECORDINGS, send: KNOWN_ANSWERS } = hasData
  ? readDataJson("links", "index.json")
  : { receive: NONE, send: NONE };

export const linkFile = (path) => readFileSync(dataPath("links", path));
export const linesOf = (path) => `${linkFile(path)}`.trim().split("\n");
export const samplesOf = (path) => new Int8Array(linkFile(path));
