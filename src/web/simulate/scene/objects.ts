/** An instrument's scene as three.js objects, in cm. */
import { interpolateTurbo } from "d3-scale-chromatic";
import {
  BufferGeometry,
  Color,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  Points,
  PointsMaterial,
  type Object3D,
} from "three";
import type { Vec3 } from "../../../physics/vector.ts";
import type { Theme } from "../../../plot/theme.ts";
import type { Scene } from "../../../simulate/engine/scene.ts";
import type { Shape } from "../../../simulate/engine/shapes.ts";

export interface Layers {
  readonly paths: boolean;
  readonly losses: boolean;
}

/** Of a shape with more outlines, such as a guide of many pieces, only some are drawn. */
const MAX_OUTLINES = 12;

const geometryOf = (points: readonly Vec3[]): BufferGeometry =>
  new BufferGeometry().setAttribute("position", new Float32BufferAttribute(points.flat(), 3));

/** Each corner with the next, round the outline. */
const sidesOf = (ring: readonly Vec3[]): [Vec3, Vec3][] =>
  ring.map((corner, i) => [corner, ring[(i + 1) % ring.length]]);

function edgesOf({ rings }: Shape): Vec3[] {
  const [ringStride, cornerStride] = [Math.ceil(rings.length / MAX_OUTLINES), Math.ceil(rings[0].length / 8)];
  const outlines = rings
    .filter((_, i) => i % ringStride === 0 || i === rings.length - 1)
    .flatMap((ring) => sidesOf(ring).flat());
  const lengthwise = rings
    .slice(1)
    .flatMap((ring, r) => ring.flatMap((corner, i) => (i % cornerStride === 0 ? [rings[r][i], corner] : [])));
  return [...outlines, ...lengthwise];
}

function trianglesOf({ rings, style }: Shape): Vec3[] {
  const walls = rings.slice(1).flatMap((ring, r) => {
    const before = sidesOf(rings[r]);
    return sidesOf(ring).flatMap(([a, b], i) => [...before[i], b, before[i][0], b, a]);
  });
  const faces = style === "solid" ? [...new Set([rings[0], rings[rings.length - 1]])] : [];
  return [...walls, ...faces.flatMap((ring) => sidesOf(ring).flatMap((side) => [ring[0], ...side]))];
}

function bodyOf(shapes: readonly Shape[], color: string, opacity: number): Object3D[] {
  return [
    new Mesh(
      geometryOf(shapes.flatMap(trianglesOf)),
      new MeshBasicMaterial({ color, opacity, transparent: true, side: DoubleSide, depthWrite: false }),
    ),
    new LineSegments(geometryOf(shapes.flatMap(edgesOf)), new LineBasicMaterial({ color })),
  ];
}

export const wavelengthRange = ({ paths }: Scene): [number, number] => {
  const wavelengths = paths.map(({ wavelength }) => wavelength);
  return [Math.min(...wavelengths), Math.max(...wavelengths)];
};

/** From blue to orange: the ends of the map are too dark for a dark page, and red marks losses. */
export const wavelengthColour = (fraction: number): string => interpolateTurbo(0.12 + 0.62 * fraction);

function pathsOf(scene: Scene): Object3D {
  const [low, high] = wavelengthRange(scene);
  const ends = scene.paths.flatMap(({ points, wavelength }) => {
    const colour = new Color(wavelengthColour((wavelength - low) / (high - low) || 0));
    return points.slice(1).flatMap((point, i) => [points[i], point].map((at) => ({ at, colour })));
  });
  const colours = new Float32BufferAttribute(
    ends.flatMap(({ colour }) => colour.toArray()),
    3,
  );
  const material = new LineBasicMaterial({ vertexColors: true, transparent: true, opacity: 0.4, depthWrite: false });
  return new LineSegments(geometryOf(ends.map(({ at }) => at)).setAttribute("color", colours), material);
}

export function objectsOf(scene: Scene, layers: Layers, selected: number, theme: Theme): Group {
  const group = new Group();
  for (const { index, shapes } of scene.modules)
    if (shapes.length > 0)
      group.add(...(index === selected ? bodyOf(shapes, theme.palette[0], 0.22) : bodyOf(shapes, theme.muted, 0.1)));
  if (layers.paths) group.add(pathsOf(scene));
  if (layers.losses) {
    const material = new PointsMaterial({
      color: theme.warning,
      size: 2.5,
      sizeAttenuation: false,
      transparent: true,
      opacity: 0.75,
    });
    group.add(new Points(geometryOf(scene.losses.map(({ at }) => at)), material));
  }
  return group;
}

/** Frees what the graphics card holds of them. */
export function dispose(group: Group): void {
  for (const { geometry, material } of group.children as Mesh<BufferGeometry, MeshBasicMaterial>[]) {
    geometry.dispose();
    material.dispose();
  }
}
