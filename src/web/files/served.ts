import { FOLDER_META } from "../../text/workbench-protocol.ts";

/** The folder that `beamtime ui` serves; undefined on a static site. */
export const SERVED_FOLDER = document.querySelector<HTMLMetaElement>(`meta[name="${FOLDER_META}"]`)?.content;
