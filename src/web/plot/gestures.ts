/** Turns the pointer, the wheel and the keys on a figure into pans, zooms and drawn lines. */
import { useEffect, useRef, type ComponentProps, type KeyboardEvent, type PointerEvent, type RefObject } from "react";
import type { Vec2 } from "../../physics/vector.ts";
import { hitTest, pannedRange, zoomedRange, type Hit } from "../../plot/pointer.ts";
import { toData, toPage } from "../../plot/scale.ts";
import type { PanelView } from "../../plot/scene.ts";
import type { Fitted } from "./fit.ts";

/** The ranges of a panel's axes. */
export interface Ranges {
  readonly x: Vec2;
  readonly y: Vec2;
}

export interface Gestures {
  /** Makes the figure pan and zoom. Undefined ranges ask for the whole of it again. */
  onRanges?(panel: number, ranges: Ranges | undefined): void;
  onPick?(hit: Hit): void;
  /** With the place on the canvas in CSS pixels. */
  onHover?(hit: Hit | undefined, at: Vec2): void;
  /** Places in data units that can be dragged. */
  readonly handles?: readonly Vec2[];
  onHandle?(index: number, to: Vec2): void;
  /** Makes a drag draw a line. With Shift it still pans. */
  onLine?(from: Vec2, to: Vec2): void;
}

/** In points. */
const [HANDLE_REACH, CLICK_REACH, KEY_STEP] = [8, 3, 20];
const KEY_ZOOM = 1.4;
const KEY_SHIFTS: Readonly<Record<string, Vec2>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const dataAt = (view: PanelView, [x, y]: Vec2): Vec2 => [toData(view.x, x), toData(view.y, y)];
const panned = (view: PanelView, [x, y]: Vec2): Ranges => ({ x: pannedRange(view.x, x), y: pannedRange(view.y, y) });
const zoomed = (view: PanelView, [x, y]: Vec2, factor: number): Ranges => ({
  x: zoomedRange(view.x, x, factor),
  y: zoomedRange(view.y, y, factor),
});
const centreOf = ({ frame }: PanelView): Vec2 => [frame.x + frame.width / 2, frame.y + frame.height / 2];

/** Further in or out, floating point could not tell the ends of an axis apart, or hold them. */
const isDrawable = ({ x, y }: Ranges): boolean =>
  [x, y].every(([a, b]) => Math.abs(b - a) > 1e-7 * Math.abs(a) && Math.abs(b - a) < 1e100 && Math.abs(b - a) > 1e-100);

export function useGestures(
  canvas: RefObject<HTMLCanvasElement | null>,
  fitted: Fitted | undefined,
  gestures: Gestures,
): ComponentProps<"canvas"> {
  const { onRanges, onPick, onHover, handles = [], onHandle, onLine } = gestures;
  const drag = useRef<{ start: Vec2; hasMoved: boolean; move(to: Vec2): void }>(undefined);

  function locate({ clientX, clientY }: { clientX: number; clientY: number }): { at: Vec2; pixel: Vec2; hit?: Hit } {
    const { left = 0, top = 0 } = canvas.current?.getBoundingClientRect() ?? {};
    const pixel: Vec2 = [clientX - left, clientY - top];
    const at: Vec2 = [pixel[0] / (fitted?.zoom ?? 1), pixel[1] / (fitted?.zoom ?? 1)];
    return { at, pixel, hit: fitted && hitTest(fitted.scene, ...at) };
  }
  function show(panel: number, ranges: Ranges): void {
    if (isDrawable(ranges)) onRanges?.(panel, ranges);
  }

  // React's own wheel listener is passive, and so could not stop the page from scrolling.
  useEffect(() => {
    const target = canvas.current;
    function wheel(event: WheelEvent): void {
      const { at, hit } = locate(event);
      if (!hit || !fitted || !onRanges) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      show(hit.panel, zoomed(fitted.scene.panels[hit.panel], at, Math.exp(-pixels / 500)));
    }
    target?.addEventListener("wheel", wheel, { passive: false });
    return () => target?.removeEventListener("wheel", wheel);
  });

  function onPointerDown(event: PointerEvent<HTMLCanvasElement>): void {
    const { at: start, hit } = locate(event);
    if (!hit || !fitted || event.button !== 0) return;
    const view = fitted.scene.panels[hit.panel];
    const handle = handles.findIndex(
      ([x, y]) => Math.hypot(toPage(view.x)(x) - start[0], toPage(view.y)(y) - start[1]) < HANDLE_REACH,
    );
    function move(to: Vec2): void {
      if (handle >= 0) onHandle?.(handle, dataAt(view, to));
      else if (onLine && !event.shiftKey) onLine(dataAt(view, start), dataAt(view, to));
      else if (hit) show(hit.panel, panned(view, [to[0] - start[0], to[1] - start[1]]));
    }
    drag.current = { start, hasMoved: false, move };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function onPointerMove(event: PointerEvent): void {
    const { at, pixel, hit } = locate(event);
    const { current } = drag;
    if (!current) return onHover?.(hit, pixel);
    current.hasMoved ||= Math.hypot(at[0] - current.start[0], at[1] - current.start[1]) > CLICK_REACH;
    if (current.hasMoved) current.move(at);
  }

  function onPointerUp(event: PointerEvent): void {
    const { hit } = locate(event);
    if (hit && drag.current?.hasMoved === false) onPick?.(hit);
    drag.current = undefined;
  }

  const showAll = (): void => fitted?.scene.panels.forEach((_, panel) => onRanges?.(panel, undefined));

  function onKeyDown(event: KeyboardEvent): void {
    const view = fitted?.scene.panels[0];
    if (!view || !onRanges || event.ctrlKey || event.metaKey || event.altKey) return;
    const [shift, centre] = [KEY_SHIFTS[event.key], centreOf(view)];
    const factor = { "+": KEY_ZOOM, "=": KEY_ZOOM, "-": 1 / KEY_ZOOM }[event.key];
    if (shift) show(0, panned(view, [shift[0] * KEY_STEP, shift[1] * KEY_STEP]));
    else if (factor) show(0, zoomed(view, centre, factor));
    else if (event.key === "0") showAll();
    else if (event.key === "Enter")
      onHover?.(hitTest(fitted.scene, ...centre, KEY_STEP), [centre[0] * fitted.zoom, centre[1] * fitted.zoom]);
    else return;
    event.preventDefault();
  }

  return {
    onPointerDown,
    onPointerMove,
    onPointerUp,
    onPointerCancel: () => (drag.current = undefined),
    onPointerLeave: () => onHover?.(undefined, [0, 0]),
    onDoubleClick: showAll,
    onKeyDown,
    tabIndex: onRanges && 0,
    style: { cursor: onLine ? "crosshair" : onPick ? "pointer" : onRanges && "grab", touchAction: onRanges && "none" },
  };
}
