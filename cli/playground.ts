import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../src/input/errors.ts";
import { packagePath } from "../targets/package-root.ts";
import { replaceFiles } from "./io/replace.ts";
import { addExamples, integerOption } from "./options/common.ts";

type Site = ReadonlyMap<string, Uint8Array>;

const HOST = "127.0.0.1";
const USUAL_PORT = 8023;
const PAGE = "index.html";
/** Every release's page has this, and so may be replaced by a later one. */
const PAGE_MARK = "<title>parityforge playground</title>";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** The page comes last, so that a folder never has one whose scripts are missing. */
function readSite(): Site {
  const root = packagePath("dist", "site");
  if (!existsSync(join(root, PAGE)))
    throw new InputError("the playground has not been built. Run `npm run build`.");
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((path) => path !== PAGE && statSync(join(root, path)).isFile())
    .map((path) => path.replaceAll("\\", "/"));
  return new Map([...paths, PAGE].map((path) => [path, readFileSync(join(root, path))]));
}

/** The names of the other files hold a hash of their contents, so only the page can clash with a user's file. */
function writeSite(site: Site, folder: string): void {
  if (folder === "") throw new InputError("the output folder has an empty name.");
  const page = join(folder, PAGE);
  if (existsSync(page) && !readFileSync(page, "utf8").includes(PAGE_MARK)) {
    throw new InputError(
      `${page} was not written by parityforge.\nNothing was written. Move or delete it, or choose another folder.`,
    );
  }
  replaceFiles([{ folder, files: site, written: [...site.keys()], removed: [] }]);
  console.log(`Wrote the playground to ${folder}. Any web host can serve it.`);
}

/** It answers from memory, so no address can reach another file. */
function answerer(site: Site): RequestListener {
  return ({ method, url = "/" }, response) => {
    const path = url.split("?")[0]?.slice(1) || PAGE;
    const content = site.get(path);
    const status = method !== "GET" && method !== "HEAD" ? 405 : content === undefined ? 404 : 200;
    response.writeHead(status, {
      "Content-Type": (status === 200 && TYPES[extname(path)]) || "text/plain; charset=utf-8",
      "Cache-Control":
        status === 200 && path.startsWith("assets/") ? "max-age=31536000, immutable" : "no-cache",
      "X-Content-Type-Options": "nosniff",
    });
    response.end(status === 200 ? content : undefined);
  };
}

/** Where no port was asked for and the usual one is taken, any free one will do. */
async function serve(site: Site, port: number | undefined): Promise<void> {
  const server = createServer(answerer(site));
  try {
    await once(server.listen(port ?? USUAL_PORT, HOST), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
    if (port !== undefined)
      throw new InputError(
        `port ${port} is ${code === "EACCES" ? "not allowed" : "in use"}. Choose another --port, or leave it out.`,
      );
    await once(server.listen(0, HOST), "listening");
  }
  console.log(
    `The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it).`,
  );
}

export function define(command: Command): void {
  command
    .description("serve a page where codes can be sized, simulated, watched and generated in a browser")
    .addOption(
      integerOption(
        "--port <number>",
        `the port on ${HOST}; 0 takes any (default: ${USUAL_PORT}, or any if that is taken)`,
        0,
        65_535,
      ).conflicts("out"),
    )
    .option("--out <dir>", "write the page as static files for a web host, and serve nothing")
    .action(({ port, out }: { port?: number; out?: string }) =>
      out === undefined ? serve(readSite(), port) : writeSite(readSite(), out),
    );
  addExamples(command, "parityforge playground", "parityforge playground --out site");
}
