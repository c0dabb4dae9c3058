/** The sample of a liquid, glass or powder with multiple scattering. */
import { DENSITY_UNIT } from "../../../../materials/substance.ts";
import { LAST_SCATTERING } from "../../../modules/transport/walk.ts";
import { defineComponent, type ComponentContext, type ComponentValues } from "../component.ts";
import {
  bandOf,
  columnsOf,
  headerOf,
  hollowedOf,
  isotropicOf,
  materialFrom,
  sampleOf,
  SHAPE,
  tableMaterialOf,
  unitOf,
  type VolumeRow,
} from "./sample-settings.ts";

const parameters = {
  Sqw_coh: "",
  Sqw_inc: "",
  ...SHAPE,
  thickness: 0,
  concentric: 0,
  sigma_abs: 0,
  sigma_coh: 0,
  sigma_inc: 0,
  rho: 0,
  density: 0,
  weight: 0,
  T: 0,
  classical: -1,
  norm: -1,
  powder_format: [] as readonly number[],
  powder_Dd: 0,
  powder_DW: 0,
  powder_Vc: 0,
  powder_barns: 1,
  order: 0,
  d_phi: 0,
  p_interact: -1,
  verbose: 1,
};
type Values = ComponentValues<typeof parameters>;

function powderOf(values: Values, context: ComponentContext): VolumeRow {
  const { Sqw_coh, sigma_abs, sigma_inc, rho, density, weight } = values;
  context.demand(values.sigma_coh === 0, "sigma_coh cannot be set for a powder, whose F² give it");
  const keywords = { sigma_abs, sigma_inc, Vc: values.powder_Vc, DW: values.powder_DW, delta_d_d: values.powder_Dd };
  const lines = [
    ...columnsOf(values.powder_format, Sqw_coh, context),
    ...unitOf("powder_barns", values.powder_barns, context),
  ];
  if (rho <= 0) return materialFrom(Sqw_coh, headerOf({ ...keywords, density, weight }, ...lines));
  // Here rho counts cells. If a cell weighs 1 u, it gives the density.
  const formulaUnits = tableMaterialOf(Sqw_coh, context).formulaUnits || 1;
  return {
    ...materialFrom(Sqw_coh, headerOf({ ...keywords, weight: 1 / formulaUnits }, ...lines)),
    density: rho * DENSITY_UNIT,
  };
}

function matterOf(values: Values, context: ComponentContext): VolumeRow {
  const { Sqw_coh, Sqw_inc, sigma_abs, sigma_coh, sigma_inc, rho, density, weight, T, classical, norm } = values;
  if (!Sqw_coh && !Sqw_inc) {
    context.demand(rho > 0 || (density > 0 && weight > 0), "needs a data file, rho, or density and weight");
    return isotropicOf(rho || density / (DENSITY_UNIT * weight), sigma_inc, sigma_abs);
  }
  const keywords = { sigma_abs, sigma_coh: Sqw_coh ? sigma_coh : -1, sigma_inc, V_rho: rho, density, weight };
  if (![Sqw_coh, Sqw_inc].every((file) => file === "" || /\.sqw$/i.test(file))) {
    context.demand(!Sqw_inc, "Sqw_inc must be a .sqw file, and then Sqw_coh too");
    return /\.qsq$/i.test(Sqw_coh) ? materialFrom(Sqw_coh, headerOf(keywords)) : powderOf(values, context);
  }
  context.demand(T >= 0, "T must be a temperature, or 0 for that of the file, as detailed balance always holds");
  context.demand(norm <= 0 || norm === 1, "norm must be -1 to normalise S(q,w), or 0 or 1 to leave it");
  const lines = [
    `scattering ${Sqw_coh ? "coherent" : "incoherent"}`,
    ...(classical < 0 ? [] : [`classical ${classical}`]),
  ];
  return {
    ...materialFrom(Sqw_coh || Sqw_inc, headerOf({ ...keywords, Temperature: T }, ...lines)),
    ...(Sqw_coh && Sqw_inc && { incoherentTable: Sqw_inc }),
    normalise: norm < 0,
  };
}

export const isotropicSqw = defineComponent({
  name: "Isotropic_Sqw",
  parameters,
  integers: ["order", "concentric"],
  refused: { geometry: "", quantum_correction: "Frommhold" },
  ignored: { threshold: 1e-20 },
  differences: [
    "Rays are absorbed on their way out after the last scattering that `order` or `d_phi` allows. McStas leaves that out, and so gives 29 % more from a vanadium rod of 5 mm radius at 2 Å.",
    "A powder has the Bragg cross section Σ = λ²/(2v²)·∑ j·d·F², as in `PowderN`. McStas has 0.62 to 0.63 of that for `Al.laz` from 2 to 4.3 Å, and 0.63 to 0.68 for the other four powders tried.",
    "Every ray that should scatter does. McStas lets one pass if 100 draws of Q find none that it can reach, and so scatters 16 % less from `SiO2_liq.qSq` at 2 Å.",
    "A table whose header says `classical 0` gets no quantum correction. McStas applies one to `He4_liq_coh.sqw` all the same, and at 2 Å scatters 2.2 times what S(Q) = 1 gives over the table's range.",
    "Unless `powder_barns` is set, F² has the unit that the file states, or fm² in a `.lau` file.",
  ],
  map(values, context) {
    const { order, d_phi, p_interact, concentric, thickness } = values;
    // As in McStas, a band of directions implies single scattering.
    const maxOrder = d_phi > 0 ? 1 : order;
    const settings = {
      ...bandOf(d_phi),
      ...(maxOrder > 0 && { maxOrder, keepRescattered: true }),
      transmit: p_interact !== 1,
      stopInside: concentric !== 0 && thickness !== 0,
    };
    const volume = { ...hollowedOf(values, "closed", context), ...matterOf(values, context) };
    return { ...sampleOf(volume, settings), exposes: { type: LAST_SCATTERING } };
  },
});
