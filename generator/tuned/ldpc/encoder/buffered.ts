import type { FrameShape } from "../../../../src/codes/ldpc/encoder/shape.kernel.ts";
import type { Request } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import { field } from "../../../plan/struct.ts";
import { narrowestType } from "../../../plan/table.ts";
import { type Candidate, counterType } from "./method.ts";

/** The API around a template that defines NAME_write_tail(). The stream keeps the tail, and not the head. */
export function buffered(
  template: string,
  request: Request,
  shape: FrameShape,
  view: () => object,
): Pick<Candidate, "state" | "source"> {
  const { headBytes, tailBytes } = shape;
  return {
    state: [
      ...(headBytes > 0 ? [field("const uint8_t *", "message")] : []),
      field(narrowestType(headBytes + tailBytes), "sent"),
      field("uint8_t", "tail", tailBytes),
    ],
    source: () =>
      render(`ldpc/encoder/${template}.c`, request, {
        ...shape,
        headType: counterType(request.target, headBytes),
        ...view(),
      }),
  };
}
