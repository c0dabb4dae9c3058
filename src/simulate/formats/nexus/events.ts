/** The events of detectors as NXevent_data, and those of event lists as tables. */
import { InputError, type Problem } from "../../../text/errors.ts";
import { groupDigits } from "../../../text/format.ts";
import { claimName, field, indices, nxData, type Group, type NamedGroup } from "../../../text/nexus/tree.ts";
import { stemOf } from "../../engine/data-sets.ts";
import { asEventFile, countEvents, readEvents, type EventFile, type StreamedFile } from "../event-files.ts";

/** The file is made in memory. This many numbers, in all lists together, are 5 million events of a detector. */
const MAX_EVENT_NUMBERS = 45e6;

/**
 * A detector puts each event at the centre of its pixel, so the distinct places are the pixels that were hit. They are
 * numbered from 1, from the bottom up and then from right to left. `firsts` has one event of each pixel.
 */
function numberPixels(x: Float64Array, y: Float64Array, z: Float64Array): { ids: Int32Array; firsts: number[] } {
  const compare = (a: number, b: number): number => z[a] - z[b] || y[a] - y[b] || x[a] - x[b];
  const ids = new Int32Array(x.length);
  const firsts: number[] = [];
  for (const event of indices(x.length).sort(compare)) {
    if (firsts.length === 0 || compare(event, firsts[firsts.length - 1]) !== 0) firsts.push(event);
    ids[event] = firsts.length;
  }
  return { ids, firsts };
}

/** NeXus has z along the beam and y up, so its x, y and z are our y, z and x. */
function nxDetector(name: string, columns: readonly Float64Array[]): Group {
  const [x, y, z, time, weight, colour, spinX, spinY, spinZ] = columns;
  const { ids, firsts } = numberPixels(x, y, z);
  const ofPixels = (place: Float64Array): Float64Array => Float64Array.from(firsts, (event) => place[event]);
  const events = {
    event_id: field(ids),
    event_time_offset: field(time, "ms"),
    // All times count from one moment, so the events belong to a single pulse.
    event_time_zero: field(Float64Array.of(0), "ms"),
    event_index: field(Int32Array.of(0)),
    // The base class has no field for weights, colours or spins.
    event_weight: field(weight, "n/s"),
    event_colour: field(new Int32Array(colour)),
    event_spin_x: field(new Float32Array(spinY)),
    event_spin_y: field(new Float32Array(spinZ)),
    event_spin_z: field(new Float32Array(spinX)),
  };
  const members = {
    local_name: field(name),
    detector_number: field(indices(firsts.length + 1).subarray(1)),
    x_pixel_offset: field(ofPixels(y), "cm"),
    y_pixel_offset: field(ofPixels(z), "cm"),
    z_pixel_offset: field(ofPixels(x), "cm"),
    events: { nxClass: "NXevent_data", members: events },
  };
  return { nxClass: "NXdetector", members };
}

/** The user chooses the columns of a list and may scale them, so they have the names of its header and no units. */
function nxList({ name, headings }: EventFile, [weights, ...others]: readonly Float64Array[]): Group {
  const taken = new Set(["title", "data", "data_errors", "event"]);
  const coordinates = others.map(
    (values, c) => [claimName(headings[c + 1], taken), { values, label: headings[c + 1], along: [0] }] as const,
  );
  return nxData({
    title: name,
    signal: { values: weights, label: "Weight" },
    axes: { event: { values: indices(weights.length), label: "Event" } },
    coordinates: Object.fromEntries(coordinates),
  });
}

/**
 * The groups for the event files among a run's `files`. A list that cannot be taken is left out whole, with a warning,
 * as its text file still holds it and the rest of a long run should not be lost.
 */
export function eventGroups(files: readonly StreamedFile[], warn: (problem: Problem) => void): NamedGroup[] {
  const detectors: Record<string, Group> = {};
  const lists: NamedGroup[] = [];
  const taken = new Set(["__proto__"]);
  let room = MAX_EVENT_NUMBERS;
  for (const file of files.flatMap((own) => asEventFile(own) ?? [])) {
    const most = Math.floor(room / file.headings.length);
    const count = countEvents(file, most);
    const name = claimName(stemOf(file.name), taken);
    try {
      if (count > most) throw new InputError(`there is room for ${groupDigits(most)} events`, { file: file.name });
      const columns = readEvents(file, count);
      if (file.kind === "detector") detectors[name] = nxDetector(file.name, columns);
      else lists.push([name, nxList(file, columns)]);
      room -= count * columns.length;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems)
        warn({ ...problem, message: `these events are left out of the NeXus file, as ${problem.message}` });
    }
  }
  if (Object.keys(detectors).length === 0) return lists;
  return [...lists, ["instrument", { nxClass: "NXinstrument", members: detectors }]];
}
