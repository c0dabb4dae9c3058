import { concatenate, pngDataUrl } from "./png.ts";
import { HALO_WIDTH, type Item, type Scene, type Shape, type Text } from "./scene.ts";
import { trace } from "./trace.ts";

/** The bytes of DejaVuSansCondensed.ttf and DejaVuSansCondensed-Bold.ttf. */
export interface Fonts {
  readonly regular: Uint8Array;
  readonly bold: Uint8Array;
}

/** Tiles are outlined this thinly in their own colour, since viewers smooth edges and would show seams. */
const SEAM_WIDTH = 0.25;

/** A one-page vector PDF with its fonts embedded. Works in Node and in a browser. */
export async function sceneToPdf(scene: Scene, fonts: Fonts): Promise<Uint8Array> {
  const { default: PDFDocument } = await import("pdfkit");
  const pdf = new PDFDocument({
    size: [scene.width, scene.height],
    margin: 0,
    info: { Title: scene.title, Creator: "Beamtime" },
    // No default font: in a browser pdfkit does not have one.
    font: "",
  });
  const chunks: Uint8Array[] = [];
  const ended = new Promise((resolve, reject) => {
    pdf.on("data", (chunk: Uint8Array) => chunks.push(chunk));
    pdf.on("end", resolve);
    pdf.on("error", reject);
  });
  pdf.registerFont("regular", fonts.regular).registerFont("bold", fonts.bold);
  pdf.rect(0, 0, scene.width, scene.height).fill(scene.paper).lineJoin("round");
  for (const item of scene.items) draw(pdf, item);
  pdf.end();
  await ended;
  return concatenate(chunks);
}

function draw(pdf: PDFKit.PDFDocument, item: Item): void {
  pdf.save();
  if (item.kind === "shape") drawShape(pdf, item);
  else if (item.kind === "text") drawText(pdf, item);
  else {
    const { x, y, width, height } = item.box;
    if (item.kind === "raster") pdf.image(pngDataUrl(item), x, y, { width, height });
    else {
      pdf.rect(x, y, width, height).clip();
      for (const inner of item.items) draw(pdf, inner);
    }
  }
  pdf.restore();
}

function drawShape(pdf: PDFKit.PDFDocument, shape: Shape): void {
  const { fill, dash, opacity, tiled } = shape;
  const stroke = tiled ? fill : shape.stroke;
  // PDF allows no change of paint once a path has begun.
  if (fill) pdf.fillColor(fill, opacity);
  if (stroke) pdf.strokeColor(stroke, opacity).lineWidth(tiled ? SEAM_WIDTH : (shape.width ?? 1));
  if (dash) pdf.dash(dash[0], { space: dash[1] });
  const short = (value: number): number => Math.round(value * 100) / 100;
  const operators: string[] = [];
  // Gathered by hand, as pdfkit makes a buffer for every corner.
  trace(shape, {
    moveTo: (x, y) => operators.push(`${short(x)} ${short(y)} m`),
    lineTo: (x, y) => operators.push(`${short(x)} ${short(y)} l`),
    closePath: () => operators.push("h"),
    circle: (x, y, radius) => pdf.circle(short(x), short(y), radius),
  });
  pdf.addContent(operators.join("\n"));
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function drawText(
  pdf: PDFKit.PDFDocument,
  { x, y, text, size, colour, anchor = "start", bold, vertical, halo }: Text,
): void {
  pdf.font(bold ? "bold" : "regular", size).translate(x, y);
  if (vertical) pdf.rotate(-90);
  const start = -pdf.widthOfString(text) * { start: 0, middle: 0.5, end: 1 }[anchor];
  const options = { lineBreak: false, baseline: "alphabetic" } as const;
  if (halo)
    pdf
      .save()
      .strokeColor(halo)
      .lineWidth(HALO_WIDTH)
      .text(text, start, 0, { ...options, stroke: true })
      .restore();
  pdf.fillColor(colour).text(text, start, 0, options);
}
