import { expect, it } from "vitest";
import { atan2, cos, exp, sin } from "./small-angles.ts";

it("agrees with the library's functions to rounding, on both sides of each limit", () => {
  for (let x = -0.5; x < 0.5; x += 0.0013) {
    expect(Math.abs(sin(x) - Math.sin(x))).toBeLessThan(3e-16);
    expect(Math.abs(cos(x) - Math.cos(x))).toBeLessThan(3e-16);
    expect(Math.abs(exp(x) - Math.exp(x))).toBeLessThan(6e-16);
    for (const along of [1, 0.3, 0.01, 0, -0.2, -1])
      expect(Math.abs(atan2(x, along) - Math.atan2(x, along))).toBeLessThan(9e-16);
  }
});
