import type { Command } from "commander";
import { regularDegrees } from "../../src/analysis/ensemble/ensemble.ts";
import { readSubject, type Subject, subjectOfCode } from "../../src/analysis/ensemble/subject.ts";
import { METHODS, type Method, type Study } from "../../src/analysis/evolution/study.ts";
import type { Code } from "../../src/core/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { createResolver } from "../../src/registry/resolve.ts";
import { readFileIfPresent } from "../io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "../options/code.ts";
import {
  addDecoderOptions,
  choiceOption,
  decoderOptionsOf,
  integerOption,
  numberOption,
  seedOption,
} from "../options/common.ts";

export interface SubjectFlags extends CodeFlags {
  readonly ensemble?: string;
  readonly protograph?: true;
  readonly seed?: number;
}

export interface StudyFlags extends SubjectFlags {
  readonly channel: string;
  readonly method?: Method;
  readonly ber?: number;
  readonly samples?: number;
  readonly seed: number;
}

export interface Named {
  readonly name: string;
  readonly subject: Subject;
  /** How JSON names it. */
  readonly source: { readonly code: string } | { readonly ensemble: string };
}

export function addSubject(command: Command): Command {
  return addCodeArgument(command, "[code]").option(
    "--ensemble <keys>",
    "in place of a code: j=3,k=6, or columns=2:0.4+3:0.6,rate=1/2, or base=1+2+0/1+1+3",
  );
}

export function namedCode(code: Code, { protograph, seed }: SubjectFlags): Named {
  const subject = subjectOfCode(code, protograph, seed);
  if (subject === undefined)
    throw new InputError(`${code.name} has no sparse checks to analyse. Use simulate, or analyze codewords.`);
  if (protograph && !subject.ensemble.isProtograph)
    throw new InputError(`${code.name} is not a lift of a small protograph. Leave out --protograph.`);
  return { name: code.name, subject, source: { code: code.name } };
}

export function loadSubject(text: string | undefined, flags: SubjectFlags): Named {
  const { ensemble } = flags;
  if (text !== undefined && ensemble === undefined) return namedCode(loadCode(text, flags).code, flags);
  if (text !== undefined || ensemble === undefined)
    throw new InputError("give either a code, or an ensemble such as --ensemble j=3,k=6.");
  const resolver = createResolver(readFileIfPresent);
  return { name: ensemble, subject: readSubject(ensemble, resolver), source: { ensemble } };
}

export interface Regular extends Named {
  readonly j: number;
  readonly k: number;
}

/** For Gallager's results. */
export function loadRegular(text: string | undefined, flags: SubjectFlags): Regular {
  const named = loadSubject(text, flags);
  const { ensemble, alphabet, inner } = named.subject;
  const degrees = alphabet === undefined && inner === undefined ? regularDegrees(ensemble) : undefined;
  if (degrees !== undefined) return { ...named, ...degrees };
  throw new InputError(
    `Gallager's results hold for binary codes with j ones in every column and k in every row, and ${named.name} is not one.`,
  );
}

export function addEvolutionOptions(command: Command): Command {
  command
    .addOption(
      choiceOption("--method <name>", "by default, density wherever the channel's law is known", METHODS),
    )
    .addOption(
      numberOption("--ber <rate>", "the bit error rate that counts as none", { min: 1e-14, max: 0.1 }),
    )
    .addOption(integerOption("--samples <n>", "messages that Monte Carlo evolution follows", 100, 200_000))
    .addOption(seedOption());
  return addDecoderOptions(command).addHelpText(
    "after",
    "\nThe decoder is float, or min-sum if one of its options is given. Iterations have no limit unless you give one.",
  );
}

export function evolutionOf(flags: StudyFlags, command: Command): Omit<Study, keyof Subject> {
  const { method, ber, samples, seed } = flags;
  return { decoder: decoderOptionsOf(command), method, ber, samples, seed, file: readFileIfPresent };
}

export function addStudy(command: Command): Command {
  return addEvolutionOptions(
    addSubject(command).option("--protograph", "take a quasi-cyclic code by its protograph"),
  );
}
