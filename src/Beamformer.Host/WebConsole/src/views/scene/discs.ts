import { CircleGeometry, Color, Group, InstancedMesh, MeshBasicMaterial, Object3D, PlaneGeometry, SRGBColorSpace } from 'three';
import type { ArrayInfo } from '../../api/types';
import { colourOf } from '../elementColours';
import { sphereRadius } from './viewpoint';

/** A disc on the sphere for each element. A disabled one is a red cross, so that shape tells them apart as well as colour. */
export class Discs {
  readonly group = new Group();
  private readonly material = new MeshBasicMaterial();
  private readonly crossMaterial = new MeshBasicMaterial({ color: 0xff1f2d });
  private mesh: InstancedMesh | undefined;
  private bars: InstancedMesh | undefined;

  place({ positions, disabled }: ArrayInfo): void {
    for (const old of [this.mesh, this.bars]) {
      old?.geometry.dispose();
      old?.dispose();
    }
    const radius = sphereRadius * Math.min(0.25, 1.4 / Math.sqrt(positions.length));
    const mesh = new InstancedMesh(new CircleGeometry(radius, positions.length > 1000 ? 6 : 20), this.material, positions.length);
    const off = new Set(disabled);
    const bars = new InstancedMesh(new PlaneGeometry(2.4 * radius, 0.55 * radius), this.crossMaterial, 2 * off.size);
    let bar = 0;
    const pose = new Object3D();
    positions.forEach(({ x, y, z }, element) => {
      pose.position.set(x, y, z).setLength(sphereRadius * 1.003);
      pose.lookAt(pose.position.clone().multiplyScalar(2));
      pose.scale.setScalar(off.has(element) ? 0 : 1);
      pose.updateMatrix();
      mesh.setMatrixAt(element, pose.matrix);
      if (!off.has(element)) return;
      pose.scale.setScalar(1);
      for (const turnRad of [Math.PI / 4, Math.PI / 2]) {
        pose.rotateZ(turnRad).updateMatrix();
        bars.setMatrixAt(bar++, pose.matrix);
      }
    });
    this.mesh = mesh;
    this.bars = bars;
    this.group.clear().add(mesh, bars);
  }

  recolour(): void {
    if (!this.mesh) return;
    const colour = new Color();
    for (let element = 0; element < this.mesh.count; element++) {
      const [red, green, blue] = colourOf(element);
      this.mesh.setColorAt(element, colour.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace));
    }
    if (this.mesh.instanceColor) this.mesh.instanceColor.needsUpdate = true;
  }
}
