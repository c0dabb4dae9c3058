/** The runs that together give the counts at one point: one for each way in which neutrons reach the detector. */
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import { reflectsOrder } from "../../triple-axis/spectrometer/crystals.ts";
import type { ArmPosition, SpectrometerFile } from "../../triple-axis/spectrometer/description.ts";
import { armTransmission } from "../../triple-axis/spectrometer/transmission.ts";
import { use } from "../catalogue.ts";
import type { Instrument, ModuleUse } from "../engine/instrument.ts";
import { ALL_ORDERS, type Arms, type Motors } from "./arms.ts";
import { elasticSample, inelasticSample, type Mount } from "./samples.ts";

export const HIGHEST_ORDER = 3;
const ORDERS = Array.from({ length: HIGHEST_ORDER }, (_, i) => i + 1);
/** A dispersion is not traced in orders of which the filters leave less than this share of what they leave of the first. */
const NEGLIGIBLE = 1e-4;

export interface Setup {
  readonly armsAt: (motors: Motors, order: number) => Arms;
  readonly mount: Mount;
  /** Its filters, its selector and its crystals' forbidden orders weigh the routes. */
  readonly spectrometer?: SpectrometerFile;
  /** Where ideal filters remove the higher orders. */
  readonly idealFilters: Readonly<Record<ArmPosition, boolean>>;
  readonly hasCrystal: boolean;
  /** The name of the dispersion's file, if there is one. */
  readonly dispersion?: string;
}

export interface Route {
  readonly instrument: Instrument;
  /** The monochromator's order. */
  readonly order: number;
  /** It is 0 for elastic scattering, and else the analyser's order. */
  readonly variant: number;
  /** The factors on the rates at the monitor and the detector. Only one route of each order counts at the monitor. */
  readonly monitorShare: number;
  readonly detectorShare: number;
}

/** Gives the share of an order that an arm passes, while it is set to an energy. */
function passing({ spectrometer }: Setup, position: ArmPosition): (energy: number, order: number) => number {
  if (!spectrometer) return () => 1;
  const crystal = position === "before" ? spectrometer.monochromator : spectrometer.analyser;
  const transmission = armTransmission(spectrometer, position);
  return (energy, order) => (reflectsOrder(crystal, order) ? transmission(energy, order) : 0);
}

export function routesOf(setup: Setup): (motors: Motors & { readonly temperature?: number }) => Route[] {
  const { armsAt, mount, idealFilters, hasCrystal, dispersion } = setup;
  const before = passing(setup, "before");
  const after = passing(setup, "after");
  const ordersOf = (position: ArmPosition): number[] => (idealFilters[position] ? [1] : ORDERS);
  return (motors) =>
    ordersOf("before").flatMap((order) => {
      const { ei, ef } = motors;
      const incident = before(ei, order);
      if (incident === 0) return [];
      const arms = armsAt(motors, order);
      const routes: Route[] = [];
      const add = (variant: number, share: number, rest: readonly ModuleUse[]): void => {
        const instrument = { gravity: false, modules: [...arms.incident, ...rest] };
        const monitorShare = routes.length === 0 ? incident : 0;
        routes.push({ instrument, order, variant, monitorShare, detectorShare: incident * share });
      };
      if (hasCrystal) {
        const filter = use("filter", { filter1: "lambda", filter1Min: 0.75 * wavelengthFromEnergy(ef) });
        const scattered = arms.scattered(ALL_ORDERS, idealFilters.after ? [filter] : []);
        // Neutrons that keep their energy can be reflected only in the analyser's order that is nearest to it.
        const nearest = Math.max(1, Math.round(order * Math.sqrt(ei / ef)));
        add(0, after(ef, nearest), [elasticSample(mount, arms, motors), ...scattered]);
      }
      if (dispersion !== undefined)
        for (const final of ordersOf("after")) {
          const share = after(ef, final);
          if (incident * share <= NEGLIGIBLE * before(ei, 1) * after(ef, 1) && routes.length > 0) continue;
          add(final, share, [inelasticSample(mount, arms, motors, dispersion, final), ...arms.scattered(final, [])]);
        }
      return routes;
    });
}
