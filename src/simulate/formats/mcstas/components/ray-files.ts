/** Components that read and write rays, as Monte Carlo Particle Lists or in McStas's event text. */
import { wavelengthFromEnergy } from "../../../../physics/conversions.ts";
import { use } from "../../../catalogue.ts";
import { defineComponent } from "../component.ts";

const mcplInput = defineComponent({
  name: "MCPL_input",
  parameters: { filename: "", Emin: 0, Emax: Infinity, repeat_count: 1, verbose: 1, preload: 0 },
  integers: ["repeat_count"],
  refused: { v_smear: 0, pos_smear: 0, dir_smear: 0 },
  ignored: { polarisationuse: 1 },
  map({ filename, Emin, Emax, repeat_count }, context) {
    context.demand(filename !== "", "it needs a filename");
    const band = {
      minWavelength: wavelengthFromEnergy(Emax),
      ...(Emin > 0 && { maxWavelength: wavelengthFromEnergy(Emin) }),
    };
    const repeats = Math.max(repeat_count, 1);
    return { modules: [use("read_in", { file: filename, format: "mcpl", axes: "mcstas", repeats, ...band })] };
  },
});

const mcplOutput = defineComponent({
  name: "MCPL_output",
  parameters: { filename: "", polarisationuse: 0, doubleprec: 0, verbose: 0, buffermax: 0 },
  refused: { userflag: "", userflagcomment: "" },
  ignored: { weight_mode: -1 },
  differences: ["Spins and double precision are always stored, which makes the file about three times as large."],
  map({ filename }, context) {
    const file = `${(filename || context.name).replace(/\.mcpl(\.gz)?$/, "")}.mcpl.gz`;
    return { modules: [use("writeout", { file, format: "mcpl", axes: "mcstas" })], reach: "not at all" };
  },
});

const virtualOutput = defineComponent({
  name: "Virtual_output",
  parameters: { filename: "" },
  refused: { bufsize: 0 },
  map: ({ filename }, context) => ({
    modules: [use("writeout", { file: filename || `${context.name}.dat`, format: "mcstas" })],
    reach: "not at all",
  }),
});

export const RAY_FILES = [mcplInput, mcplOutput, virtualOutput];
