import { OrthographicCamera, Vector2, Vector3 } from 'three';
import type { Direction } from '../../api/types';
import { along, clamp, unitOf } from '../../math/directions';

/** In scene units, where the top of the pattern's scale is at 1. */
export const sphereRadius = 0.4;

const halfSpan = 1.08;

/** A camera that circles the array with +z up. */
export class Viewpoint {
  readonly camera = new OrthographicCamera(-1, 1, 1, -1, 1, 9);
  private from: Direction = { thetaDeg: 68, phiDeg: 40 };
  private unitsPerPx = 1;
  private centrePx = { x: 0, y: 0 };

  constructor() {
    this.camera.up.set(0, 0, 1);
    this.turn(0, 0);
  }

  turn(rightDeg: number, downDeg: number): void {
    this.from = { thetaDeg: clamp(this.from.thetaDeg - downDeg, 1, 179), phiDeg: this.from.phiDeg - rightDeg };
    this.camera.position.set(...unitOf(this.from)).multiplyScalar(5);
    this.camera.lookAt(0, 0, 0);
    this.camera.updateMatrixWorld();
  }

  resize(widthPx: number, heightPx: number): void {
    this.centrePx = { x: widthPx / 2, y: heightPx / 2 };
    this.unitsPerPx = (2 * halfSpan) / Math.min(widthPx, heightPx);
    this.camera.right = this.centrePx.x * this.unitsPerPx;
    this.camera.top = this.centrePx.y * this.unitsPerPx;
    this.camera.left = -this.camera.right;
    this.camera.bottom = -this.camera.top;
    this.camera.updateProjectionMatrix();
  }

  /** Where the pointer is in the camera's plane, in scene units. */
  pointOf({ offsetX, offsetY }: PointerEvent): Vector2 {
    return new Vector2(offsetX - this.centrePx.x, this.centrePx.y - offsetY).multiplyScalar(this.unitsPerPx);
  }

  /** The point of the sphere under the pointer, or beside the sphere the nearest point of its outline. */
  pick(event: PointerEvent): { direction: Direction; isOnSphere: boolean } {
    const { x, y } = this.pointOf(event);
    const depthSquared = sphereRadius ** 2 - x * x - y * y;
    const point = new Vector3(x, y, Math.sqrt(Math.max(0, depthSquared))).applyQuaternion(this.camera.quaternion);
    return { direction: along([point.x, point.y, point.z]), isOnSphere: depthSquared >= 0 };
  }
}
