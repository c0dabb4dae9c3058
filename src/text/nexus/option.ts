import { toggle, type Option } from "../options/index.ts";

/** The flag `--nexus`, which is the same in every command. In the workbench, the Save menus stand for it. */
export const NEXUS_OPTION: Option<boolean> = toggle(false, {
  label: "NeXus file",
  help: "Also writes the results, with their axes, units, errors and input, as one NeXus (HDF5) file ending in .nxs.",
  isCommandOnly: true,
});
