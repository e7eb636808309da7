import {
  BackSide,
  type BufferGeometry,
  type Camera,
  CircleGeometry,
  Color,
  DoubleSide,
  Euler,
  Group,
  InstancedMesh,
  type Material,
  MeshBasicMaterial,
  Object3D,
  PlaneGeometry,
  SRGBColorSpace,
  type Vector2,
  Vector3,
} from 'three';
import type { ArrayInfo } from '../../api/types';
import { along, radiansPerDeg } from '../../math/directions';
import { boresightOf, isRadial, positionOf, spacingM } from '../../math/layout';
import { themeColour } from '../../ui/theme';
import { colourOf } from '../elementColours';
import { sphereRadius } from './viewpoint';

// With no ball under them, the discs nearly touch, so that they read as a surface.
const radiusPerSpacing = 0.46;

/** Its +z is the element's boresight, and its +x the element's own. */
function poseOf(array: ArrayInfo, element: number, isOnBall: boolean): Object3D {
  const pose = new Object3D();
  pose.position.set(...positionOf(array, element));
  if (isOnBall) pose.position.setLength(sphereRadius * 1.003);
  else pose.position.multiplyScalar(sphereRadius / array.radiusM);
  const { thetaDeg, phiDeg } = along(boresightOf(array, element));
  pose.setRotationFromEuler(new Euler(0, thetaDeg * radiansPerDeg, phiDeg * radiansPerDeg, 'ZYX'));
  pose.rotateZ((array.orientations?.[element]?.rollDeg ?? 0) * radiansPerDeg).updateMatrix();
  return pose;
}

function meshOf(geometry: BufferGeometry, material: Material, poses: Object3D[]): InstancedMesh {
  const mesh = new InstancedMesh(geometry, material, poses.length);
  poses.forEach(({ matrix }, index) => mesh.setMatrixAt(index, matrix));
  return mesh;
}

/**
 * A disc for each element: on the ball, or where the array is no sphere at its true place. A disabled one is a red cross, so that shape
 * tells them apart as well as colour. Where rolls matter, a tick runs along each element's x axis.
 */
export class Discs {
  readonly group = new Group();
  isOnBall = true;
  private readonly faceMaterial = new MeshBasicMaterial();
  private readonly backMaterial = new MeshBasicMaterial({ side: BackSide });
  private readonly crossMaterial = new MeshBasicMaterial({ color: 0xff1f2d, side: DoubleSide });
  private readonly tickMaterial = new MeshBasicMaterial({ color: 0x101418 });
  private meshes: InstancedMesh[] = [];
  private faces: InstancedMesh | undefined;
  private poses: Object3D[] = [];
  private enabled: number[] = [];
  private radius = 0;

  place(array: ArrayInfo): void {
    for (const old of this.meshes) {
      old.geometry.dispose();
      old.dispose();
    }
    const count = array.positions.length;
    const off = new Set(array.disabled);
    this.isOnBall = isRadial(array);
    const share = this.isOnBall ? 1.4 / Math.sqrt(count) : (radiusPerSpacing * spacingM(array)) / array.radiusM;
    const radius = sphereRadius * Math.min(0.25, share);
    this.radius = radius;
    this.poses = array.positions.map(({ element }) => poseOf(array, element, this.isOnBall));
    this.enabled = array.positions.map(({ element }) => element).filter((element) => !off.has(element));

    const live = this.poses.filter((_, element) => !off.has(element));
    const dead = this.poses.filter((_, element) => off.has(element));
    const disc = new CircleGeometry(radius, count > 1000 ? 6 : 20);
    const bar = (turnRad: number) => new PlaneGeometry(2.4 * radius, 0.55 * radius).rotateZ(turnRad);
    this.faces = meshOf(disc, this.faceMaterial, live);
    this.meshes = [this.faces, meshOf(bar(Math.PI / 4), this.crossMaterial, dead), meshOf(bar(-Math.PI / 4), this.crossMaterial, dead)];
    if (!this.isOnBall) this.meshes.push(meshOf(disc, this.backMaterial, live));
    if (array.polarized && array.orientations) {
      const tick = new PlaneGeometry(0.8 * radius, 0.16 * radius).translate(0.55 * radius, 0, 0.02 * radius);
      this.meshes.push(meshOf(tick, this.tickMaterial, live));
    }
    this.group.clear().add(...this.meshes);
  }

  recolour(): void {
    this.backMaterial.color.set(themeColour('ball'));
    const { faces } = this;
    if (!faces) return;
    const colour = new Color();
    this.enabled.forEach((element, index) => {
      const [red, green, blue] = colourOf(element);
      faces.setColorAt(index, colour.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace));
    });
    if (faces.instanceColor) faces.instanceColor.needsUpdate = true;
  }

  /** The foremost element under a point of the camera's plane. */
  elementAt(point: Vector2, camera: Camera): number | undefined {
    const seen = new Vector3();
    let foremost: number | undefined;
    let bestRank = -Infinity;
    this.poses.forEach(({ position }, element) => {
      seen.copy(position).applyMatrix4(camera.matrixWorldInverse);
      // Tilted discs overlap by their radii but not on the screen, so of neighbours the nearer centre must win.
      const offset = Math.hypot(seen.x - point.x, seen.y - point.y);
      const rank = seen.z - 10 * offset;
      if (offset > 1.2 * this.radius || rank < bestRank) return;
      foremost = element;
      bestRank = rank;
    });
    return foremost;
  }
}
