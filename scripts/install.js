// Makes a fresh clone ready: the npm packages and the build. With --tools, also what the tests run.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const DEBIAN_PACKAGES = `
  gcc g++ libc6-dev make cmake clang lld libclang-rt-14-dev cppcheck python3 python3-numpy valgrind
  gcc-arm-none-eabi libnewlib-arm-none-eabi libunicorn-dev
  gcc-avr avr-libc arduino-builder arduino-core-avr
  gcc-riscv64-unknown-elf gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
  sdcc sdcc-ucsim iverilog
  libitpp-dev libfec-dev libvolk2-dev libsimde-dev bzip2
  gr-satellites gnuradio direwolf
  slurm-wlm munge
  chromium
`
  .trim()
  .split(/\s+/);

function run(command, environment = {}) {
  const options = {
    cwd: ROOT,
    shell: true,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, ...environment },
  };
  return spawnSync(command, options).status === 0;
}

function isInstalled([name, version]) {
  const path = join(ROOT, "node_modules", name, "package.json");
  return existsSync(path) && JSON.parse(readFileSync(path, "utf8")).version === version;
}

function installPackages() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  if (Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return true;
  console.error("Installing the npm packages.");
  return run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}

function installTools() {
  const query = spawnSync("dpkg-query", ["-W", "-f", `\${db:Status-Status} \${Package}\n`], {
    encoding: "utf8",
  });
  const present = new Set(query.stdout?.split("\n"));
  const missing = DEBIAN_PACKAGES.filter((name) => !present.has(`installed ${name}`));
  if (missing.length === 0) return;
  const install = `apt-get install -y --no-install-recommends ${missing.join(" ")}`;
  if (process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    console.error(
      `Running as root on Debian, so installing the cross compilers and test tools:\n  ${install}`,
    );
    run("apt-get update -qq");
    if (run(`${install} -qq -o Dpkg::Use-Pty=0 -o Acquire::Retries=3`, { DEBIAN_FRONTEND: "noninteractive" }))
      return;
  }
  console.error(
    `Tests that need a missing tool will be skipped. On Debian, this installs them all:\n  sudo ${install}`,
  );
}

if (!installPackages()) process.exit(1);
if (process.argv.includes("--tools")) installTools();
else if (!run("npm run --silent build")) process.exit(1);
