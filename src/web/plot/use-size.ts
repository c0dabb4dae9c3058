import { useLayoutEffect, useState, type RefObject } from "react";
import type { Vec2 } from "../../physics/vector.ts";

/** An element's size in CSS pixels. A hidden element keeps its last. */
export function useSize(element: RefObject<HTMLElement | null>): Vec2 | undefined {
  const [size, setSize] = useState<Vec2>();
  useLayoutEffect(() => {
    const target = element.current as HTMLElement;
    function measure(): void {
      const { clientWidth: width, clientHeight: height } = target;
      if (width > 0) setSize((old) => (old?.[0] === width && old[1] === height ? old : [width, height]));
    }
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
