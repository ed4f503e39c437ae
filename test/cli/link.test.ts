import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LINK_KEYS, planLink } from "../../cli/link/plan.ts";
import { readYaml, Settings } from "../../cli/link/settings.ts";
import { packagePath } from "../../targets/package-root.ts";
import { parityforge, scratch, shell } from "../support/cli.ts";
import { needTool } from "../support/needs.ts";

const BASE = "name: radio\ncode: ccsds-tc512\ndevice:\n  target: avr\n";
const plan = (text) =>
  planLink(new Settings("link.yaml", readYaml("link.yaml", text), LINK_KEYS), () => undefined);

test("the payload sets the shortening, and a sync word that looks like a number stays as written", () => {
  const { sourced, requests } = plan(`${BASE}packet:\n  payload: 20\n  sync: 01e5\n`);
  expect(sourced.source.text).toBe("packet:code=(ccsds-tc512:shorten=80),payload=20,sync=01e5");
  expect(sourced.code.sentBits).toBe(16 + 512 - 80);
  expect(requests).toMatchObject({
    device: { role: "encoder" },
    server: { role: "decoder", target: "wasm" },
  });
});

test.for([
  ["rs:n=255,k=223", "rs:n=255,k=223,shorten=201"],
  ["ccsds-rs:depth=4", "ccsds-rs:depth=4,shorten=217"],
  ["ccsds-rs-conv", "ccsds-rs-conv:shorten=201"],
  ["ccsds-tc512:shorten=8", "ccsds-tc512:shorten=80"],
  ["conv-k7:bits=256", "conv-k7:bits=176"],
  ["turbo", "turbo:bits=176"],
  ["raptor:k=256", "raptor:k=256"],
])("for 20 bytes and a CRC, %s becomes %s", ([code, cut]) => {
  const { sourced } = plan(`name: radio\ncode: ${code}\ndevice: avr\npacket:\n  payload: 20\n`);
  expect(sourced.source.text).toBe(`packet:code=(${cut}),payload=20`);
});

test("a stored file of version 1 gives the same link", () => {
  const { sourced, requests } = plan(readFileSync(packagePath("test", "samples", "link-1.yaml"), "utf8"));
  expect(sourced.code.id).toMatchInlineSnapshot(`709508222`);
  expect(requests.device).toMatchObject({
    target: "cortex-m0",
    role: "both",
    flash: 4096,
    decoder: { iterations: 20 },
  });
});

test.for([
  [`${BASE}  flsh: 2k\n`, /^link.yaml:5: device.flsh: unknown key. Did you mean "flash"/],
  [`${BASE}  ram: lots\n`, /^link.yaml:5: device.ram: .*"lots"/],
  [`${BASE}  bits: 4\n`, /^link.yaml:5: device.bits: the device only encodes/],
  [`${BASE}server:\n  decoder: minsum\n`, /^link.yaml:6: server.decoder: .*Did you mean "min-sum"/],
  [`${BASE}packet:\n  crc: 16\n  payload: 31\n`, /^link.yaml:7: packet.payload: .*too few/],
  [`${BASE}packet:\n  sync: 1acffc1\n`, /^link.yaml:6: packet.sync: /],
  [`${BASE}packet: none\npacket.crc: 32\n`, /^link.yaml:6: packet.crc: packet is none/],
  [`${BASE}name: again\n`, /^link.yaml:5: name: this key is given twice/],
  [`${BASE}direction:\n`, /^link.yaml:5: direction: expected one value/],
  [`${BASE}version: 2\n`, /^link.yaml:5: version: /],
  [`${BASE}\tflash: 2k\n`, /^link.yaml:\d: this is not valid YAML/],
  [BASE.replace("tc512", "tc513"), /^link.yaml:2: code: unknown code/],
  ["name: radio\ncode: ft8\n", /^link.yaml: device.target: missing/],
  ["", /^link.yaml:1: expected keys/],
])("a mistake is placed by line and key: %j", ([text, message]) => {
  expect(() => plan(text)).toThrow(message);
});

test("make rebuilds a link when its matrix changes, and --check sees stale output", (context) => {
  needTool(context, "make", "make");
  const folder = scratch(context);
  mkdirSync(join(folder, "my link"));
  const convert = (code) =>
    parityforge(["convert", code, "--to", "alist", "-o", join(folder, "my link/h 1.alist")]);
  convert("ccsds-tc128");
  writeFileSync(
    join(folder, "my link/l.yaml"),
    "name: radio\ncode: h 1.alist\ndevice: avr\nserver: { target: c99, decoder: min-sum }\n",
  );
  const link = "parityforge link 'my link/l.yaml' --out out";
  writeFileSync(
    join(folder, "Makefile"),
    `out/device/parityforge.json:\n\t${link} --depfile out/link.d\n-include out/link.d\n`,
  );
  expect(shell(`make && make -q && ${link} --check`, folder).status).toBe(0);
  convert("ccsds-tc256");
  expect([shell("make -q", folder).status, shell(`${link} --check`, folder).status]).toEqual([1, 1]);
});

test("a downlink gets the best decoder that fits, or nothing is written", (context) => {
  needTool(context, "arm-none-eabi-gcc", "gcc-arm-none-eabi libnewlib-arm-none-eabi");
  const out = scratch(context);
  const link = (code, ram) =>
    parityforge(
      `link --code ${code} --name radio --direction downlink --device cortex-m0 --server c99 --ram ${ram} --out ${out}`.split(
        " ",
      ),
    );
  expect([link("hamming:m=3,blocks=8", 50).status, existsSync(join(out, "server"))]).toEqual([1, false]);
  const { status, stdout } = link("ccsds-tc128", 1000);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/To fit, the decoder was given .* dB/)]);
});
