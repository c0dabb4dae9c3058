/** Follows the document with the results of pooling: the sheet of windows, or one window's map and its tool. */
import type { Vec2 } from "../../../physics/vector.ts";
import type { ReduceValues, Verb } from "../../../reduce/options.ts";
import type { Refinement } from "../../../reduce/refine-offsets.ts";
import { readOptions, withControlNames, type Options } from "../../../text/options/index.ts";
import { useComputed, type Computed } from "../../threads/use-computed.ts";
import type { Draft } from "../draft.ts";
import { inFormWords } from "../form.ts";
import type { Overview } from "../reduce.worker.ts";
import type { FormReading } from "../request.ts";
import { reducer } from "../thread.ts";
import type { ViewRequest, ViewScreen, WindowScreen } from "./calls.ts";
import { allFieldsOf, readTool, TOOLS, WINDOW_FIELDS } from "./tools.ts";

export interface Pooled {
  readonly window: Vec2;
  readonly map: Computed<WindowScreen>;
  readonly view: Computed<ViewScreen>;
  readonly refinement: Computed<Refinement>;
  readonly isPlaced: boolean;
  readonly mapFailure?: string;
  readonly toolFailure?: string;
  /** The verb and the values with which the command gives what is on screen, or why there are none. */
  readonly verb: Verb;
  readonly values: ReduceValues;
  readonly failure?: string;
  /** What can be saved: the maps, and the result of the tool. */
  readonly mapRequest?: ViewRequest;
  readonly toolRequest?: ViewRequest;
  readonly isBusy: boolean;
}

const wordsOf = (error: Error | undefined, fields: Options): string | undefined =>
  error && inFormWords(withControlNames(error.message, fields));

/** Gives undefined on the pages that show slices or the summary. */
export function usePooled(draft: Draft, overview: Overview | undefined, form: FormReading): Pooled | undefined {
  const { page, tool, tools } = draft;
  const isSheet = page === "maps" && overview?.slices.length === 0;
  const request = isSheet || page === "window" ? overview?.request : undefined;
  const typed = readOptions(WINDOW_FIELDS, tools.map ?? {});
  const window = typed.values.energyRange ?? overview?.energies.usual;
  const own = readTool(tool, tools[tool] ?? {}, window);

  // The page pans the map by itself, so its ranges are kept out of what the thread is asked.
  const { xRange, yRange, ...colours } = form.map;
  const common = { ...request?.values, ...colours };
  const ranges = { xRange, yRange };
  const mapValues = isSheet ? { ...common, ...ranges } : { ...common, ...typed.values, energyRange: window };
  const toolValues = { ...common, ...own.values };
  const toolVerb = !isSheet && own.isPlaced ? TOOLS[tool].verb : undefined;
  const typingFailure = isSheet ? undefined : typed.failure;
  const isToolAsked = request && toolVerb && !own.failure && !typingFailure;
  const ofMaps = request && !typingFailure ? ({ request, verb: "maps", values: mapValues } as const) : undefined;
  const ofTool = isToolAsked && toolVerb !== "offsets" ? { request, verb: toolVerb, values: toolValues } : undefined;

  const map = useComputed(reducer.windowMap, isSheet ? undefined : ofMaps);
  const view = useComputed(reducer.view, isSheet ? ofMaps : ofTool);
  const refinement = useComputed(
    reducer.offsets,
    isToolAsked && toolVerb === "offsets" ? { request, values: own.values } : undefined,
  );
  if (!request || !window) return undefined;

  const mapFailure = typingFailure ?? wordsOf(isSheet ? view.error : map.error, WINDOW_FIELDS);
  const toolFailure = toolVerb && (own.failure ?? wordsOf(view.error ?? refinement.error, allFieldsOf(tool)));
  const withRanges = (asked?: ViewRequest): ViewRequest | undefined =>
    asked && { ...asked, values: { ...asked.values, ...ranges } };
  return {
    window,
    map,
    view,
    refinement,
    isPlaced: own.isPlaced,
    mapFailure,
    toolFailure,
    verb: toolVerb ?? "maps",
    values: { ...(toolVerb ? toolValues : mapValues), ...ranges },
    failure: toolVerb ? (typingFailure ?? toolFailure) : mapFailure,
    mapRequest: mapFailure ? undefined : withRanges(ofMaps),
    toolRequest: toolFailure ? undefined : withRanges(ofTool),
    isBusy: [map, view, refinement].some(({ isBusy }) => isBusy),
  };
}
