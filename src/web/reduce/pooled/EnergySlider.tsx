import type { ReactNode } from "react";
import type { Vec2 } from "../../../physics/vector.ts";
import type { EnergyBins } from "../../../reduce/energy-bins.ts";

interface Props {
  readonly steps: EnergyBins;
  readonly window: Vec2;
  onChange(window: Vec2): void;
}

const rounded = (energy: number): number => Number(energy.toFixed(6));

/** Moves the window through the measured energies, and keeps its width. Its value is the window's lower edge. */
export function EnergySlider({ steps, window: [low, high], onChange }: Props): ReactNode {
  const width = high - low;
  const moveTo = (edge: number): void => onChange([rounded(edge), rounded(edge + width)]);
  return (
    <input
      type="range"
      aria-label="Energy transfer"
      aria-valuetext={`${low} to ${high} meV`}
      min={steps.from}
      max={rounded(Math.max(steps.from, steps.to - width))}
      // A window that is narrower than the usual step must not jump over data.
      step={rounded(Math.min(steps.step, width))}
      value={low}
      onChange={({ target }) => moveTo(target.valueAsNumber)}
    />
  );
}
