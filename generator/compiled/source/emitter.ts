import { SourceCode } from "../../../src/compression/distributed/code.ts";
import type { Emitter } from "../../plan/part.ts";
import { sensorEncoders } from "./sensor.ts";
import { serverDecoders } from "./server.ts";

export const SOURCE_EMITTER: Emitter<SourceCode> = {
  accepts: (code): code is SourceCode => code instanceof SourceCode,
  encoders: sensorEncoders,
  decoders: serverDecoders,
};
