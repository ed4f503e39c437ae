// The site holds other people's code, so it carries their licences. Vite's own list leaves out the worker's.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license ?? "see below"})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
}

/** `inWorker` notes the packages that a bundle holds. `inPage`, which runs last, also writes the list. */
export function licences() {
  const folders = new Set([fileURLToPath(new URL("../..", import.meta.url))]);
  const note = (bundle) => {
    for (const id of Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds)) {
      const [folder] = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id) ?? [];
      if (folder !== undefined) folders.add(folder);
    }
  };
  return {
    inWorker: { name: "licences", generateBundle: (_options, bundle) => note(bundle) },
    inPage: {
      name: "licences",
      generateBundle(_options, bundle) {
        note(bundle);
        const source = [...folders]
          .sort()
          .map(noticeOf)
          .join(`\n${"-".repeat(72)}\n`);
        this.emitFile({ type: "asset", name: "licences.txt", source });
      },
    },
  };
}
