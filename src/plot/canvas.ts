import { rgbaPalette } from "./png.ts";
import { FONT_FAMILY, HALO_WIDTH, type Item, type Raster, type Scene, type Shape, type Text } from "./scene.ts";
import { trace } from "./trace.ts";

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Draws in points from the context's origin; scale the context first to choose the size. */
export function drawOnCanvas(context: Context, scene: Scene): void {
  context.save();
  context.fillStyle = scene.paper;
  context.fillRect(0, 0, scene.width, scene.height);
  context.lineJoin = "round";
  context.textBaseline = "alphabetic";
  context.imageSmoothingEnabled = false;
  for (const item of scene.items) draw(context, item);
  context.restore();
}

function draw(context: Context, item: Item): void {
  context.save();
  if (item.kind === "shape") drawShape(context, item);
  else if (item.kind === "text") drawText(context, item);
  else {
    const { x, y, width, height } = item.box;
    if (item.kind === "raster") context.drawImage(bitmapOf(item), x, y, width, height);
    else {
      context.beginPath();
      context.rect(x, y, width, height);
      context.clip();
      for (const inner of item.items) draw(context, inner);
    }
  }
  context.restore();
}

function drawShape(context: Context, shape: Shape): void {
  const { fill, dash = [], opacity = 1, tiled } = shape;
  let [startX, startY] = [0, 0];
  context.beginPath();
  trace(shape, {
    moveTo: (x, y) => context.moveTo((startX = x), (startY = y)),
    lineTo: (x, y) => context.lineTo(x, y),
    // Chromium's closePath takes time in proportion to the whole path so far.
    closePath: () => context.lineTo(startX, startY),
    circle(x, y, radius) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    },
  });
  context.globalAlpha = opacity;
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  const stroke = tiled ? fill : shape.stroke;
  if (!stroke) return;
  context.strokeStyle = stroke;
  // A line of just under one pixel hides the seams between tiles, and is the kind that browsers draw fastest.
  context.lineWidth = tiled ? 0.99 / Math.abs(context.getTransform().a) : (shape.width ?? 1);
  context.setLineDash(dash as number[]);
  context.stroke();
}

function drawText(context: Context, { x, y, text, size, colour, anchor = "start", bold, vertical, halo }: Text): void {
  context.translate(x, y);
  if (vertical) context.rotate(-Math.PI / 2);
  context.font = `${bold ? "bold " : ""}${size}px ${FONT_FAMILY}`;
  context.textAlign = anchor === "middle" ? "center" : anchor;
  if (halo) {
    context.strokeStyle = halo;
    context.lineWidth = HALO_WIDTH;
    context.strokeText(text, 0, 0);
  }
  context.fillStyle = colour;
  context.fillText(text, 0, 0);
}

const bitmaps = new WeakMap<Raster, OffscreenCanvas>();

function bitmapOf(raster: Raster): OffscreenCanvas {
  const known = bitmaps.get(raster);
  if (known) return known;
  const { columns, rows, pixels } = raster;
  const colours = new Uint32Array(Uint8Array.from(rgbaPalette(raster).flat()).buffer);
  const image = new ImageData(columns, rows);
  const target = new Uint32Array(image.data.buffer);
  for (let i = 0; i < pixels.length; i++) target[i] = colours[pixels[i]];
  const bitmap = new OffscreenCanvas(columns, rows);
  bitmap.getContext("2d")?.putImageData(image, 0, 0);
  bitmaps.set(raster, bitmap);
  return bitmap;
}
