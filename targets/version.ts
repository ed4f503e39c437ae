import { readPackageFile } from "./package-root.ts";

export const VERSION: string = JSON.parse(readPackageFile("package.json")).version;
