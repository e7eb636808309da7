import { AmbientLight, DirectionalLight, Mesh, MeshLambertMaterial, Scene, SphereGeometry, WebGLRenderer } from 'three';
import { array, frame } from '../../api/store';
import { elementNearest, switchesElements, toggleElement } from '../../control/elements';
import { dragToSteer, followPointer, onArrowKey } from '../../control/gestures';
import { snapped } from '../../math/directions';
import type { Signal, Source } from '../../signal';
import { paintOnChange } from '../../ui/dom';
import { theme, themeColour } from '../../ui/theme';
import { shown } from '../display';
import { colouredBy } from '../elementColours';
import { Axes } from './axes';
import { Discs } from './discs';
import { Lobes } from './lobes';
import { sphereRadius, Viewpoint } from './viewpoint';

const turnDegPerPx = 0.5;

/** Gives a function that says whether a source has changed since it was last asked. At first it says yes. */
function changesOf(...sources: Source[]): () => boolean {
  let hasChanged = true;
  for (const source of sources) source.subscribe(() => (hasChanged = true));
  return () => {
    const answer = hasChanged;
    hasChanged = false;
    return answer;
  };
}

function handleInput(canvas: HTMLCanvasElement, viewpoint: Viewpoint, discs: Discs, repaint: () => void): void {
  const turn = (rightDeg: number, downDeg: number) => {
    viewpoint.turn(rightDeg, downDeg);
    repaint();
  };
  canvas.addEventListener('pointerdown', (press) => {
    if (press.button !== 0 || !press.isPrimary) return;
    canvas.focus({ preventScroll: true });
    const { isOnSphere, direction } = viewpoint.pick(press);
    if (isOnSphere && (switchesElements.value || press.shiftKey)) {
      const element = discs.isOnBall ? elementNearest(direction) : discs.elementAt(viewpoint.pointOf(press), viewpoint.camera);
      if (element !== undefined) toggleElement(element);
      return;
    }
    if (isOnSphere) {
      dragToSteer(canvas, press, (event) => snapped(viewpoint.pick(event).direction));
      return;
    }
    let last = press;
    followPointer(canvas, press, (event) => {
      turn((event.clientX - last.clientX) * turnDegPerPx, (event.clientY - last.clientY) * turnDegPerPx);
      last = event;
    });
  });
  canvas.addEventListener('pointermove', (event) => {
    if (event.buttons === 0) canvas.classList.toggle('steerable', viewpoint.pick(event).isOnSphere);
  });
  onArrowKey(canvas, (rightDeg, downDeg) => turn(5 * rightDeg, 5 * downDeg));
}

export function showScene(
  plot: HTMLElement,
  canvas: HTMLCanvasElement,
  context: WebGL2RenderingContext,
  showsLobes: Signal<boolean>,
): void {
  const renderer = new WebGLRenderer({ canvas, context });
  const viewpoint = new Viewpoint();
  const [axes, discs, lobes] = [new Axes(), new Discs(), new Lobes()];
  const ball = new Mesh(new SphereGeometry(sphereRadius, 48, 32), new MeshLambertMaterial());

  // The lamp rides on the camera, so that whatever faces the operator is lit.
  const lamp = new DirectionalLight(0xffffff, 1.6);
  lamp.position.set(-3, 4, 2);
  viewpoint.camera.add(lamp);
  const scene = new Scene().add(viewpoint.camera, new AmbientLight(0xffffff, 1.7), ball, discs.group, axes.group, lobes.mesh);

  const placesChanged = changesOf(array);
  const coloursChanged = changesOf(array, frame, colouredBy, theme);
  const patternChanged = changesOf(shown);
  let size = '';
  const repaint = paintOnChange(plot, [array, frame, shown, colouredBy, showsLobes, switchesElements, theme], (widthPx, heightPx) => {
    const newSize = `${widthPx} ${heightPx} ${devicePixelRatio}`;
    if (size !== newSize) {
      size = newSize;
      renderer.setDrawingBufferSize(widthPx, heightPx, devicePixelRatio);
      viewpoint.resize(widthPx, heightPx);
    }
    if (placesChanged() && array.value) discs.place(array.value);
    if (coloursChanged()) discs.recolour();
    if (patternChanged() && shown.value) lobes.show(shown.value);
    // The lobes would hide the elements that are to be clicked.
    lobes.mesh.visible = showsLobes.value && !switchesElements.value && shown.value !== undefined;
    axes.recolour();
    ball.visible = discs.isOnBall;
    ball.material.color.set(themeColour('ball'));
    renderer.setClearColor(themeColour('surface'));
    renderer.render(scene, viewpoint.camera);
    plot.dataset.drawn = 'true';
  });
  canvas.addEventListener('webglcontextrestored', repaint);
  handleInput(canvas, viewpoint, discs, repaint);
}
