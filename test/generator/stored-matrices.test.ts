import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { designOfManifest, parseManifest } from "../../generator/folder/manifest.ts";
import { storedSource } from "../../generator/folder/stored-source.ts";
import { hexId } from "../../src/core/code.ts";
import { captureCode, rebuildCode } from "../../src/registry/code-source.ts";
import { packagePath } from "../../targets/package-root.ts";
import { BASE_TEXTS, bytesOf, DENSE, GF8 } from "../model/formats/examples.ts";

test.for([
  ["h", DENSE],
  ["h:holds=g", "1 1 1 1 0\n0 1 1 0 1\n"],
  ["h", `${BASE_TEXTS.qc}1 0 1\n`],
  ["h:lift=5", "1+2 3 -1 0 4\n0 2+4 1 -1 3\n"],
  ["gf-ldpc:matrix=h,entries=powers", GF8],
  ["protograph:base=h,z=16,girth=4", "2 1 0 3\n1 2 1 1\n"],
])("a folder stores the matrix of %s, and not its file", ([text, file]) => {
  const { code, source } = captureCode(text, (path) => (path === "h" ? bytesOf(file) : undefined));
  const stored = storedSource(source);
  expect(JSON.parse(Buffer.from(stored.files.get("h"))).version).toBe(1);
  expect(rebuildCode(stored).id).toBe(code.id);
});

const MANIFESTS = unzipSync(readFileSync(packagePath("test", "samples", "manifests-1.zip")));

test.for(Object.keys(MANIFESTS))(
  "a folder that holds a file read at face value keeps its code: %s",
  (name) => {
    const manifest = parseManifest(Buffer.from(MANIFESTS[name]).toString());
    expect(hexId(designOfManifest(manifest).code)).toBe(manifest.codeId);
  },
);
