/** Rewrites the paths and the expressions in a document's `scan` and `optimise` sections, which are of the same kinds. */
import type { InstrumentDocument } from "../../simulate/document/document.ts";

type Rewrite = (text: string) => string;

/** Rewrites the path of each varied or free value. Several paths may stand between commas. */
export function withPaths<Document extends InstrumentDocument>(document: Document, rewrite: Rewrite): Document {
  const { scan, optimise } = document;
  const rewriteAll = (paths: string): string => paths.replace(/[^,\s]([^,]*[^,\s])?/g, (path) => rewrite(path));
  const vary = scan?.vary.map((own) => ({ ...own, parameter: rewriteAll(own.parameter) }));
  const free = optimise?.free.map((own) => ({ ...own, path: rewriteAll(own.path) }));
  return { ...document, ...(vary && { scan: { ...scan, vary } }), ...(free && { optimise: { ...optimise, free } }) };
}

/** Rewrites the columns of the series, the figure of merit and the constraints. */
export function withMeasures<Document extends InstrumentDocument>(document: Document, rewrite: Rewrite): Document {
  const { scan, optimise } = document;
  const columns = scan?.columns?.map((own) => ({ ...own, expression: rewrite(own.expression) }));
  const constraints = optimise?.constraints?.map((own) => ({ ...own, condition: rewrite(own.condition) }));
  const section = optimise && {
    ...optimise,
    ...(optimise.maximise && { maximise: rewrite(optimise.maximise) }),
    ...(optimise.minimise && { minimise: rewrite(optimise.minimise) }),
    ...(constraints && { constraints }),
  };
  return { ...document, ...(columns && { scan: { ...scan, columns } }), ...(section && { optimise: section }) };
}
