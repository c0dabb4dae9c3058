/** What the exported functions that take a spectrometer expect of it. */
import { madeBy } from "../../text/arguments.ts";

export const aSpectrometer = madeBy("readSpectrometer", "senses", "monochromator", "analyser");
