import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useWidth } from "../width.ts";

/** About the height that the bits fill, in CSS pixels. */
const HEIGHT = 210;
const LARGEST_CELL = 30;

/** Each sent bit: a square where the decoder has it right, a disc where wrong, and stronger the surer it is. */
export function BitGrid({
  beliefs,
  label,
}: {
  readonly beliefs: Int8Array;
  readonly label: string;
}): JSX.Element {
  const [frame, width] = useWidth<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const wanted = Math.max(2, Math.min(LARGEST_CELL, Math.sqrt((width * HEIGHT) / beliefs.length)));
  const columns = Math.max(8, 8 * Math.round(width / wanted / 8));
  const cell = width / columns;
  const height = cell * Math.ceil(beliefs.length / columns);

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || width === 0) return;
    context.canvas.width = Math.round(width * devicePixelRatio);
    context.canvas.height = Math.round(height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(context.canvas);
    const side = cell < 5 ? cell : cell - Math.max(1, cell / 8);
    for (const wrong of [false, true]) {
      context.fillStyle = style.getPropertyValue(wrong ? "--wrong" : "--right");
      beliefs.forEach((belief, bit) => {
        if (belief < 0 !== wrong) return;
        context.globalAlpha = wrong ? 0.75 - belief / 512 : 0.08 + belief / 170;
        const [x, y] = [cell * (bit % columns), cell * Math.floor(bit / columns)];
        context.beginPath();
        context.roundRect(x, y, side, side, cell < 5 ? 0 : wrong ? side / 2 : side / 6);
        context.fill();
      });
    }
  }, [beliefs, width, height, cell, columns]);

  return (
    <div ref={frame} class="bits" role="img" aria-label={label}>
      <canvas ref={canvas} />
    </div>
  );
}
