import { BufferGeometry, CanvasTexture, Group, Line, LineBasicMaterial, Sprite, SpriteMaterial, Vector3 } from 'three';
import { unitOf } from '../../math/directions';
import { freshContext, h } from '../../ui/dom';
import { themeColour } from '../../ui/theme';

const length = 0.96;

function label(text: string, at: Vector3): Sprite {
  const canvas = h('canvas');
  const context = freshContext(canvas, 64, 64, 1);
  context.font = '600 44px system-ui, sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.fillStyle = '#fff';
  context.fillText(text, 32, 30);
  const sprite = new Sprite(new SpriteMaterial({ map: new CanvasTexture(canvas), depthTest: false }));
  sprite.position.copy(at);
  sprite.scale.setScalar(0.15);
  sprite.renderOrder = 1;
  return sprite;
}

/** The array's labelled axes, and its equator. */
export class Axes {
  readonly group = new Group();
  private readonly axisMaterial = new LineBasicMaterial();
  private readonly ringMaterial = new LineBasicMaterial();
  private readonly labels: Sprite[] = [];

  constructor() {
    for (const [name, unit] of Object.entries({ x: new Vector3(1, 0, 0), y: new Vector3(0, 1, 0), z: new Vector3(0, 0, 1) })) {
      this.group.add(new Line(new BufferGeometry().setFromPoints([new Vector3(), unit.clone().multiplyScalar(length)]), this.axisMaterial));
      this.labels.push(label(name, unit.multiplyScalar(length + 0.09)));
    }
    const ring = Array.from({ length: 91 }, (_, step) => new Vector3(...unitOf({ thetaDeg: 90, phiDeg: 4 * step })).multiplyScalar(length));
    this.group.add(new Line(new BufferGeometry().setFromPoints(ring), this.ringMaterial), ...this.labels);
  }

  recolour(): void {
    this.axisMaterial.color.set(themeColour('muted'));
    this.ringMaterial.color.set(themeColour('edge'));
    for (const sprite of this.labels) sprite.material.color.set(themeColour('text'));
  }
}
