import { CircleGeometry, Color, Group, InstancedMesh, MeshBasicMaterial, Object3D, SRGBColorSpace } from 'three';
import type { ArrayInfo } from '../../api/types';
import { colourOf } from '../elementColours';
import { sphereRadius } from './viewpoint';

/** A disc on the sphere for each element. A disabled one is a dot. */
export class Discs {
  readonly group = new Group();
  private readonly material = new MeshBasicMaterial();
  private mesh: InstancedMesh | undefined;

  place({ positions, disabled }: ArrayInfo): void {
    this.mesh?.geometry.dispose();
    this.mesh?.dispose();
    const radius = sphereRadius * Math.min(0.25, 1.4 / Math.sqrt(positions.length));
    const mesh = new InstancedMesh(new CircleGeometry(radius, positions.length > 1000 ? 6 : 20), this.material, positions.length);
    const off = new Set(disabled);
    const pose = new Object3D();
    positions.forEach(({ x, y, z }, element) => {
      pose.position.set(x, y, z).setLength(sphereRadius * 1.003);
      pose.lookAt(pose.position.clone().multiplyScalar(2));
      pose.scale.setScalar(off.has(element) ? 0.3 : 1);
      pose.updateMatrix();
      mesh.setMatrixAt(element, pose.matrix);
    });
    this.mesh = mesh;
    this.group.clear().add(mesh);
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
