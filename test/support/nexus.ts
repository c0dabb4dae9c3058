import { onTestFinished } from "vitest";
import { loadHdf5 } from "../../src/text/hdf5.ts";

let opened = 0;

/** Opens the bytes of a NeXus file for the time of the test, and gives its default entry. */
export async function entryOf(bytes) {
  const { File, FS } = await loadHdf5();
  const name = `/test-${opened++}.nxs`;
  FS.writeFile(name, await bytes);
  const file = new File(name, "r");
  onTestFinished(() => void file.close());
  return file.get(file.attrs.default.value);
}
