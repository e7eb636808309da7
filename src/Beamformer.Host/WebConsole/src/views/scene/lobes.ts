import { BufferAttribute, BufferGeometry, Color, Mesh, MeshLambertMaterial, SRGBColorSpace } from 'three';
import { unitOf } from '../../math/directions';
import { gainScale } from '../../ui/scales';
import type { Shown } from '../display';
import { sphereRadius } from './viewpoint';

/** The pattern as a surface that rises from the sphere. Weak parts are faint, so that the elements show through. */
export class Lobes {
  readonly mesh = new Mesh(new BufferGeometry(), new MeshLambertMaterial({ vertexColors: true, transparent: true }));
  private thetaSteps = 0;

  constructor() {
    this.mesh.frustumCulled = false;
  }

  show(shown: Shown): void {
    const steps = shown.grid.thetaSteps;
    if (steps !== this.thetaSteps) this.rebuild(steps);
    const { geometry } = this.mesh;
    const positions = geometry.getAttribute('position');
    const colours = geometry.getAttribute('color');
    const colour = new Color();
    for (let row = 0, vertex = 0; row <= steps; row++) {
      for (let column = 0; column < 2 * steps; column++, vertex++) {
        const share = shown.shareOf(shown.grid.dbiAt(row, column));
        // Squaring the share lets the main lobe stand clear of its sidelobes.
        const radius = sphereRadius * 1.02 + (1 - sphereRadius) * share * share;
        const [x, y, z] = unitOf({ thetaDeg: (180 * row) / steps, phiDeg: (180 * column) / steps });
        const [red, green, blue] = gainScale(share);
        colour.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
        positions.setXYZ(vertex, x * radius, y * radius, z * radius);
        colours.setXYZW(vertex, colour.r, colour.g, colour.b, Math.min(0.92, 1.25 * share ** 1.5));
      }
    }
    positions.needsUpdate = colours.needsUpdate = true;
    geometry.computeVertexNormals();
  }

  private rebuild(steps: number): void {
    const columns = 2 * steps;
    const vertices = (steps + 1) * columns;
    const corners: number[] = [];
    for (let row = 0; row < steps; row++) {
      for (let column = 0; column < columns; column++) {
        const here = row * columns + column;
        const next = row * columns + ((column + 1) % columns);
        corners.push(here, here + columns, next, next, here + columns, next + columns);
      }
    }
    this.thetaSteps = steps;
    this.mesh.geometry.dispose();
    this.mesh.geometry = new BufferGeometry()
      .setIndex(corners)
      .setAttribute('position', new BufferAttribute(new Float32Array(3 * vertices), 3))
      .setAttribute('color', new BufferAttribute(new Float32Array(4 * vertices), 4));
  }
}
