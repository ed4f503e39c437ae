import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";

/** Names the code as its standards do, for the top of a file. */
export function titleOf({ trellis, shape }: ConvolutionalCode): string {
  const { polynomials, feedback, form } = shape.about;
  const punctured = shape.pattern.length > 1 ? " before puncturing" : "";
  const end = shape.end === "stream" ? "an endless stream" : shape.end;
  const taps = new Intl.ListFormat("en-GB").format(String(polynomials).split("+"));
  const recast = form === "made systematic" ? ", made systematic" : "";
  return (
    `A convolutional code of ${trellis.states} states and rate ${trellis.inputs}/${trellis.outputs}${punctured}, ${end}, ` +
    `with the octal polynomials ${taps}${recast}${feedback === undefined ? "" : `, and feedback ${feedback}`}.`
  );
}
