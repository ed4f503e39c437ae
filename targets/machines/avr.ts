import { InputError } from "../../src/input/errors.ts";
import { type Elf, loadSections, placeOf } from "../build/elf.ts";
import { HUNG, type Transcript } from "../build/harness.ts";
import { execute, programTool } from "../build/tools.ts";
import type { BuildOptions, Cost, Memory, Toolchain } from "../toolchain.ts";
import { type Emulation, emulatedToolchain } from "./emulated.ts";

// The emulated chip has the real one's instructions, and all the memory that those can address, so that
// there is room for the harness and its buffers.
const FLASH_BYTES = 0x20000;
const DATA_ORIGIN = 0x800000;
const DATA_BYTES = 0x10000;
const PORTS = 0xfff0;
const STACK_BOTTOM = 0xf000;
/** Code that needs a deep stack gets it, at the cost of room for buffers. */
const LOWEST_STACK = 0x6000;
/** The smallest chips have an 8-bit stack pointer, so their stack stays below the statics. */
const SMALL_STACK = { top: 0xff, bottom: 0x60 };
const SIGNAL = { start: 1, stop: 2, end: 3, exit: 4 };
const R_AVR_13_PCREL = 3;
/** In words. */
const RELATIVE_REACH = 2048;
const AVR_GCC = programTool("avr-gcc", "gcc-avr", "avr-libc");

/**
 * Chips of up to 8 kB have only relative jumps, which wrap around their flash. The harness needs more flash than
 * that, so these are followed to where the linker meant them: from the address of each to its target, in words.
 */
function wrappedJumps({ relocations }: Elf): Map<number, number> {
  return new Map(
    relocations
      .filter(
        ({ type, address, target }) =>
          type === R_AVR_13_PCREL && Math.abs(target - address) / 2 >= RELATIVE_REACH - 1,
      )
      .map(({ address, target }) => [address / 2, target / 2]),
  );
}

/** From avr-libc's header for the chip. */
function memoryOf(mcu: string): Memory | undefined {
  if (!AVR_GCC.present()) return undefined;
  const input =
    '#include <avr/io.h>\nvoid f(void) { __asm__("; has %0 %1" :: "n"(FLASHEND + 1L), "n"(RAMEND + 1L - RAMSTART)); }\n';
  const { stdout } = execute([AVR_GCC.name, `-mmcu=${mcu}`, "-S", "-xc", "-", "-o", "-"], { input });
  const [, flash, ram] = /; has (\d+) (\d+)/.exec(Buffer.from(stdout).toString()) ?? [];
  return flash === undefined ? undefined : { flash: Number(flash), ram: Number(ram) };
}

async function emulate(
  mcu: string,
  { elf, input, memoryEnd, instructionLimit, entries }: Emulation,
): Promise<Transcript> {
  const { CPU, avrInstruction } = await import("avr8js");
  const returnBytes = /^atmega256/.test(mcu) ? 3 : 2;
  const flash = loadSections(elf, 0, new Uint8Array(returnBytes === 3 ? 2 * FLASH_BYTES : FLASH_BYTES));
  const cpu = new CPU(new Uint16Array(flash.buffer), DATA_BYTES - 0x100);
  loadSections(elf, DATA_ORIGIN, cpu.data);
  const stack = /^attiny(1\d|2\d|2313|26\d)a?$/.test(mcu)
    ? SMALL_STACK
    : { top: PORTS - 1, bottom: memoryEnd };
  cpu.SP = stack.top;
  cpu.pc = elf.start / 2;

  const output: number[] = [];
  const costs: Cost[] = [];
  let cost = { instructions: 0, cycles: 0, stack: 0 };
  let [read, spent, started, running] = [0, 0, false, true];
  cpu.readHooks[PORTS] = () => input[read++] ?? 0;
  cpu.writeHooks[PORTS] = (byte) => output.push(byte) > 0;
  cpu.writeHooks[PORTS + 1] = (signal) => {
    started = signal === SIGNAL.start;
    running = signal !== SIGNAL.exit;
    if (signal !== SIGNAL.end) return;
    costs.push(cost);
    cost = { instructions: 0, cycles: 0, stack: 0 };
    spent = 0;
  };
  // A frame is made by two writes, high half first. Only the second leaves a true stack pointer.
  let halfWritten = false;
  cpu.writeHooks[0x5e] = () => {
    halfWritten = true;
  };
  cpu.writeHooks[0x5d] = () => {
    halfWritten = false;
  };

  const jumps = wrappedJumps(elf);
  const step =
    jumps.size === 0
      ? avrInstruction
      : (): void => {
          const target = jumps.get(cpu.pc);
          avrInstruction(cpu);
          if (target !== undefined) cpu.pc = target;
        };

  function countCall(): void {
    const [outside, before, startCycles] = [cpu.SP + returnBytes, spent, cpu.cycles];
    let lowest = cpu.SP;
    while (spent < instructionLimit) {
      step(cpu);
      spent++;
      if (halfWritten) continue;
      const sp = cpu.SP;
      if (sp >= outside) break;
      if (sp < lowest) lowest = sp;
    }
    cost.instructions += spent - before;
    cost.cycles += cpu.cycles - startCycles;
    cost.stack = Math.max(cost.stack, outside - lowest);
  }

  const codeEnd = Math.max(
    ...elf.sections.map(({ address, size }) => (address < DATA_ORIGIN ? address + size : 0)),
  );
  let fault: string | undefined;
  while (running && fault === undefined) {
    if (started && entries.length > 0 && entries.includes(2 * cpu.pc)) countCall();
    step(cpu);
    if (++spent >= instructionLimit) fault = `${HUNG}: still running${placeOf(elf, 2 * cpu.pc)}`;
    else if (!(2 * cpu.pc < codeEnd)) fault = "crashed: it jumped out of the program";
    else if (cpu.SP < stack.bottom && !halfWritten) fault = "crashed: the stack overflowed";
  }
  return { output: Uint8Array.from(output), costs, fault };
}

export function avr(standard: string, options: BuildOptions): Toolchain {
  const mcu = (options.mcu ?? standard).toLowerCase();
  if (!/^at(mega|tiny|90)\w+$/.test(mcu) || /^attiny(4|5|9|10|20|40)$/.test(mcu)) {
    throw new InputError(
      `unknown --mcu ${JSON.stringify(options.mcu)}: name an ATmega or an ATtiny with 32 registers, such as atmega328p.`,
    );
  }
  const toolchain = emulatedToolchain(
    mcu,
    {
      gcc: AVR_GCC,
      flags: [`-mmcu=${mcu}`],
      bareLink: [
        "-nostartfiles",
        "-Wl,--emit-relocs",
        `-Wl,--defsym=__TEXT_REGION_LENGTH__=${FLASH_BYTES}`,
        `-Wl,--defsym=__DATA_REGION_LENGTH__=${STACK_BOTTOM}`,
        `-Wl,-Tdata,${(DATA_ORIGIN + 0x200).toString(16)}`,
      ],
    },
    {
      tools: [],
      ports: PORTS,
      memoryEnd: (stackBytes) =>
        Math.min(STACK_BOTTOM, Math.max(LOWEST_STACK, PORTS - Math.ceil(1.5 * stackBytes))),
      exactCycles: true,
      speed: 1e7,
      run: (job) => emulate(mcu, job),
    },
    options,
  );
  return { ...toolchain, memory: () => memoryOf(mcu) };
}
