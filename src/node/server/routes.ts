/** What the server answers once a request has passed its guards: the built page, and the folder's files. */
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { HTTPException } from "hono/http-exception";
import { getMimeType } from "hono/utils/mime";
import { escapeMarkup } from "../../text/format.ts";
import { FOLDER_META, MAX_TRANSFER_BYTES, TOO_LARGE } from "../../text/workbench-protocol.ts";
import { systemCause } from "../files.ts";
import type { Folder } from "./folder.ts";

const BYTES = "application/octet-stream";

export function routes(folder: Folder, site: Folder): Hono {
  const app = new Hono();
  const limit = bodyLimit({ maxSize: MAX_TRANSFER_BYTES, onError: (context) => context.text(TOO_LARGE, 413) });

  app.get("/api/list", async (context) => context.json(await folder.list(context.req.query("path") ?? "")));

  app.get("/api/file", (context) => {
    const { content, version } = folder.read(context.req.query("path") ?? "");
    // A user's file is never shown as a page, where its scripts would hold the token.
    return context.body(content, 200, { "Content-Type": BYTES, "Content-Disposition": "attachment", ETag: version });
  });

  app.put("/api/file", limit, async (context) => {
    const content = new Uint8Array(await context.req.arrayBuffer());
    const version = folder.write(context.req.query("path") ?? "", content, context.req.header("If-Match"));
    return context.body(null, 204, { ETag: version });
  });

  app.get("/assets/:name", (context) => {
    const name = context.req.param("name");
    return context.body(site.read(`assets/${name}`).content, 200, {
      "Content-Type": getMimeType(name) ?? BYTES,
      "Cache-Control": "private, max-age=86400, immutable",
    });
  });

  app.on("GET", ["/", "/index.html"], (context) => {
    const page = new TextDecoder().decode(site.read("index.html").content);
    const meta = `<meta name="${FOLDER_META}" content="${escapeMarkup(folder.root)}" />`;
    return context.html(page.replace("</head>", () => `${meta}</head>`));
  });

  app.onError((error, context) => {
    if (error instanceof HTTPException) return context.text(error.message, error.status);
    const { code } = error as NodeJS.ErrnoException;
    return context.text(systemCause(error.cause ?? error), code === "ENOENT" || code === "ENOTDIR" ? 404 : 500);
  });
  return app;
}
