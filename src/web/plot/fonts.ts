import bold from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf?url";
import regular from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf?url";
import type { Fonts } from "../../plot/pdf.ts";

const bytesAt = async (url: string): Promise<Uint8Array<ArrayBuffer>> =>
  new Uint8Array(await (await fetch(url)).arrayBuffer());

/** Figures are laid out with this font's widths. Until it is there, they are drawn in a like one. */
export const fontsLoaded: Promise<Fonts> = Promise.all([bytesAt(regular), bytesAt(bold)]).then(([regular, bold]) => {
  document.fonts.add(new FontFace("DejaVu Sans Condensed", regular));
  document.fonts.add(new FontFace("DejaVu Sans Condensed", bold, { weight: "bold" }));
  return { regular, bold };
});
