import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { simulate } from "../../../src/index.ts";
import { parityforge, scratch, startParityforge, until } from "../../support/cli.ts";
import { needTool } from "../../support/needs.ts";
import { startSlurm } from "../../support/slurm.ts";

const HAMMING = "7 3\n3 4\n2 2 2 3 1 1 1\n4 4 4\n1 2\n1 3\n2 3\n1 2 3\n1\n2\n3\n1 2 4 5\n1 3 4 6\n2 3 4 7\n";

let cluster = null;
afterAll(() => cluster?.stop());

async function needCluster(context) {
  needTool(context, "/usr/sbin/slurmctld", "slurm-wlm munge");
  needTool(context, "gcc", "gcc");
  cluster ??= await startSlurm();
  return { env: cluster.env, cwd: scratch(context) };
}

test("a job array gives the result of one run, and leaves nothing behind", async (context) => {
  const where = await needCluster(context);
  const file = "it's $HOME ü.alist";
  writeFileSync(join(where.cwd, file), HAMMING);
  const args = ["--at", "-1,3", "--frames", 1000, "--seed", 7, "--iterations", 4, "--no-early-stop"];
  const { status, stdout, stderr } = parityforge(["simulate", file, ...args, "--slurm", 3, "--json"], where);
  expect(stderr).toMatch(/^Submitted 3 of 3 shards as Slurm job \d+/);
  expect(status).toBe(0);
  const options = { at: [-1, 3], frames: 1000, seed: 7, iterations: 4, earlyStop: false };
  expect(JSON.parse(stdout)).toEqual(simulate(file, { ...options, files: { [file]: HAMMING } }));
  expect(readdirSync(where.cwd)).toEqual([file]);
});

test("a killed command finds its job again, and only lost shards are submitted twice", async (context) => {
  const where = await needCluster(context);
  const args = ["simulate", "ccsds-tc128", "--at", 2, "--frames", 100, "--slurm", 2, "--json"];
  const first = startParityforge(context, [...args, "--sbatch=--hold"], where);
  await until("the submission", () => first.output.stderr.includes("Submitted"));
  first.child.kill("SIGKILL");
  const [, job] = /job (\d+)/.exec((await first.ended).stderr);

  const second = startParityforge(context, args, where);
  await until("the second command", () => second.output.stderr.includes(`Waiting for Slurm job ${job}`));
  cluster.ask("scancel", `${job}_2`);
  cluster.ask("scontrol", "release", `${job}_1`);
  const lost = await second.ended;
  expect([lost.status, lost.stdout]).toEqual([1, ""]);
  expect(lost.stderr).toContain("ended with shards 2 unfinished");

  const third = parityforge(args, where);
  expect(third.stderr).toContain("Submitted 1 of 2 shards");
  expect(JSON.parse(third.stdout)).toEqual(simulate("ccsds-tc128", { at: [2], frames: 100 }));
});

test("Ctrl-C cancels the job, and a refusal by sbatch is passed on", async (context) => {
  const where = await needCluster(context);
  const args = ["simulate", "ccsds-tc128", "--at", 2, "--frames", 100, "--slurm"];
  const refused = parityforge([...args, "--sbatch=--partition=none"], where);
  expect([refused.status, readdirSync(where.cwd)]).toEqual([1, []]);
  expect(refused.stderr).toMatch(/sbatch failed: .*invalid partition/);

  const run = startParityforge(context, [...args, "--sbatch=--hold"], where);
  await until("the submission", () => run.output.stderr.includes("Submitted 8 of 8"));
  run.child.kill("SIGINT");
  expect((await run.ended).status).toBe(130);
  expect(cluster.ask("squeue", "--noheader")).toBe("");
});

test("the user's filters for squeue, limit on the array and cluster are each respected", async (context) => {
  const where = await needCluster(context);
  const args = ["simulate", "ccsds-tc128", "--at", 2, "--frames", 100, "--slurm"];
  const env = { ...where.env, SQUEUE_STATES: "running", SQUEUE_PARTITION: "other", SCANCEL_STATE: "RUNNING" };
  const run = startParityforge(context, [...args, "--sbatch=--hold", "--sbatch=--array=1-8%2"], {
    ...where,
    env,
  });
  await until("the submission", () => run.output.stderr.includes("Submitted 8 of 8"));
  expect(cluster.ask("squeue", "--noheader", "--format=%K")).toBe("1-8%2");
  const again = startParityforge(context, args, { ...where, env });
  await until("the second command", () => again.output.stderr !== "");
  expect(again.output.stderr).toContain("still queued");
  run.child.kill("SIGINT");
  expect((await run.ended).status).toBe(130);
  expect((await again.ended).status).toBe(1);

  const all = { ...where, env: { ...where.env, SQUEUE_STATES: "all" } };
  expect(parityforge([...args, 1], all).status).toBe(0);
  expect(parityforge([...args, 1001], where).stderr).toContain("MaxArraySize");
});

test("a job on another cluster, in a hidden partition, is looked for there", (context) => {
  const cwd = scratch(context);
  const mock = (name, body) =>
    writeFileSync(join(cwd, name), `#!/bin/sh\necho "${name} $*" >> '${cwd}/calls'\n${body}\n`, {
      mode: 0o755,
    });
  mock("sbatch", "echo '7;far'");
  mock("squeue", "echo 'CLUSTER: far'");
  const args = [
    "simulate",
    "ccsds-tc128",
    "--at",
    2,
    "--frames",
    100,
    "--slurm",
    "--sbatch=-a",
    "--sbatch=%3",
  ];
  expect(parityforge(args, { cwd, env: { ...process.env, PATH: cwd } }).stderr).toContain(
    "job 7 on far ended",
  );
  expect(readFileSync(join(cwd, "calls"), "utf8")).toMatch(
    /^sbatch --parsable .*--array=1-8%3 .*\nsqueue --all --clusters=far /,
  );
});

test("without Slurm it names the way out", (context) => {
  const cwd = scratch(context);
  const args = ["simulate", "ccsds-tc128", "--at", 2, "--frames", 100, "--slurm"];
  const { status, stderr } = parityforge(args, { cwd, env: { ...process.env, PATH: cwd } });
  expect([status, readdirSync(cwd)]).toEqual([2, []]);
  expect(stderr).toContain("needs sbatch");
});
