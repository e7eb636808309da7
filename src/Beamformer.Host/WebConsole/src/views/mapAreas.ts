// Where directions lie on a map, in CSS pixels: by θ and φ, by azimuth and elevation, or as the sky seen from above.
import type { Aimed, Direction, Mounting } from '../api/types';
import { withBearing } from '../math/beams';
import { type Bearing, clamp, fromBearing, radiansPerDeg, rounded, snapped, toBearing, wrapDeg } from '../math/directions';
import { fixed } from '../ui/format';

export type Point = [x: number, y: number];

/** The lines of equal angle, and their labels. */
export interface Graticule {
  lines: Path2D;
  labels: { text: string; at: Point; align: CanvasTextAlign; isInside?: boolean }[];
}

/** φ across and θ down. */
export class MapArea {
  readonly left = 42;
  readonly top = 18;
  readonly width: number;
  readonly height: number;

  constructor(canvasWidthPx: number, canvasHeightPx: number) {
    this.width = canvasWidthPx - this.left - 54;
    this.height = canvasHeightPx - this.top - 24;
  }

  pointOf({ thetaDeg, phiDeg }: Direction): Point {
    return [this.left + ((phiDeg === 360 ? 360 : wrapDeg(phiDeg)) / 360) * this.width, this.top + (thetaDeg / 180) * this.height];
  }

  /** Past the sides φ wraps round, so that a drag can cross 0°. */
  directionAt(x: number, y: number): Direction {
    return { thetaDeg: clamp(((y - this.top) / this.height) * 180, 0, 180), phiDeg: wrapDeg(((x - this.left) / this.width) * 360) };
  }

  /** Without the digits that a pointer cannot mean. */
  pointedAt({ offsetX, offsetY }: PointerEvent): Direction {
    return snapped(this.directionAt(offsetX, offsetY));
  }

  /** The direction in this map's pair of angles. */
  stated(direction: Direction): Aimed {
    return direction;
  }

  /** Where an arrow key leads. */
  stepped({ thetaDeg, phiDeg }: Direction, rightDeg: number, downDeg: number): Direction {
    return { thetaDeg: clamp(thetaDeg + downDeg, 0, 180), phiDeg: wrapDeg(phiDeg + rightDeg) };
  }

  contains(x: number, y: number): boolean {
    return x >= this.left && x <= this.left + this.width && y >= this.top && y <= this.top + this.height;
  }

  /** How much of a short step across is owed to leaving by one side and coming back by the other. */
  wrapPx(stepPx: number): number {
    return Math.round(stepPx / this.width) * this.width;
  }

  outline(): Path2D {
    const path = new Path2D();
    path.rect(this.left, this.top, this.width, this.height);
    return path;
  }

  graticule(): Graticule {
    return this.squared(
      (phiDeg) => (phiDeg === 0 ? 'φ 0°' : `${phiDeg}°`),
      (thetaDeg) => (thetaDeg === 0 ? 'θ 0°' : `${thetaDeg}°`),
    );
  }

  protected squared(nameAcross: (angleDeg: number) => string, nameDown: (angleDeg: number) => string): Graticule {
    const { left, top, width, height } = this;
    const graticule: Graticule = { lines: new Path2D(), labels: [] };
    for (let angleDeg = 0; angleDeg <= 360; angleDeg += width > 420 ? 45 : 90) {
      const x = Math.round(left + (angleDeg / 360) * width);
      graticule.lines.addPath(new Path2D(`M${x + 0.5} ${top}v${height}`));
      graticule.labels.push({ text: nameAcross(angleDeg), at: [x, top + height + 13], align: 'center' });
    }
    for (let angleDeg = 0; angleDeg <= 180; angleDeg += 30) {
      const y = Math.round(top + (angleDeg / 180) * height);
      graticule.lines.addPath(new Path2D(`M${left} ${y + 0.5}h${width}`));
      graticule.labels.push({ text: nameDown(angleDeg), at: [left - 5, y], align: 'right' });
    }
    return graticule;
  }
}

/** Azimuth across and elevation up, through the array's mounting. */
export class BearingArea extends MapArea {
  constructor(
    canvasWidthPx: number,
    canvasHeightPx: number,
    readonly mounting: Mounting,
  ) {
    super(canvasWidthPx, canvasHeightPx);
  }

  override pointOf(direction: Direction): Point {
    const { azimuthDeg, elevationDeg } = toBearing(direction, this.mounting);
    // Due north must not hop between the two sides with the conversion's noise.
    return super.pointOf({ thetaDeg: 90 - elevationDeg, phiDeg: rounded(azimuthDeg, 4) % 360 });
  }

  override directionAt(x: number, y: number): Direction {
    return fromBearing(this.bearingAt(x, y), this.mounting);
  }

  override pointedAt({ offsetX, offsetY }: PointerEvent): Direction {
    const { azimuthDeg, elevationDeg } = this.bearingAt(offsetX, offsetY);
    return fromBearing({ azimuthDeg: rounded(azimuthDeg, 1), elevationDeg: rounded(elevationDeg, 1) }, this.mounting);
  }

  override stated(direction: Direction): Aimed {
    return withBearing({}, toBearing(direction, this.mounting));
  }

  override stepped(direction: Direction, rightDeg: number, downDeg: number): Direction {
    const { azimuthDeg, elevationDeg } = toBearing(direction, this.mounting);
    return fromBearing({ azimuthDeg: azimuthDeg + rightDeg, elevationDeg: clamp(elevationDeg - downDeg, -90, 90) }, this.mounting);
  }

  override graticule(): Graticule {
    return this.squared(
      (azimuthDeg) => (azimuthDeg === 0 ? 'az 0°' : `${azimuthDeg}°`),
      (downDeg) => (downDeg === 0 ? 'el 90°' : fixed(90 - downDeg, 0, '°')),
    );
  }

  protected bearingAt(x: number, y: number): Bearing {
    const { thetaDeg, phiDeg } = super.directionAt(x, y);
    return { azimuthDeg: phiDeg, elevationDeg: 90 - thetaDeg };
  }
}

/** The zenith in the middle and the horizon round the rim, with north up and east to the right. The ground lies outside. */
export class SkyArea extends BearingArea {
  private readonly centreX = this.left + this.width / 2;
  private readonly centreY = this.top + this.height / 2;
  private readonly radiusPx = Math.max(1, Math.min(this.width, this.height) / 2);

  override pointOf(direction: Direction): Point {
    const { azimuthDeg, elevationDeg } = toBearing(direction, this.mounting);
    return this.pointAt(azimuthDeg, ((90 - elevationDeg) / 90) * this.radiusPx);
  }

  override contains(x: number, y: number): boolean {
    return Math.hypot(x - this.centreX, y - this.centreY) <= this.radiusPx + 0.5;
  }

  override wrapPx(): number {
    return 0;
  }

  override outline(): Path2D {
    return this.ring(this.radiusPx);
  }

  override graticule(): Graticule {
    const graticule: Graticule = { lines: new Path2D(), labels: [] };
    for (const elevationDeg of [30, 60]) {
      const radiusPx = (1 - elevationDeg / 90) * this.radiusPx;
      graticule.lines.addPath(this.ring(radiusPx));
      graticule.labels.push({ text: `${elevationDeg}°`, at: this.pointAt(165, radiusPx), align: 'center', isInside: true });
    }
    for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 30) {
      const compassPoint = 'NESW'[azimuthDeg / 90];
      graticule.lines.moveTo(this.centreX, this.centreY);
      graticule.lines.lineTo(...this.pointAt(azimuthDeg, this.radiusPx));
      graticule.labels.push({
        text: compassPoint ?? `${azimuthDeg}°`,
        at: this.pointAt(azimuthDeg, this.radiusPx + (compassPoint ? 10 : 17)),
        align: 'center',
      });
    }
    return graticule;
  }

  /** A drag past the rim stays on the horizon. */
  protected override bearingAt(x: number, y: number): Bearing {
    const eastPx = x - this.centreX;
    const northPx = this.centreY - y;
    return {
      azimuthDeg: wrapDeg(Math.atan2(eastPx, northPx) / radiansPerDeg),
      elevationDeg: Math.max(0, 90 - (90 * Math.hypot(eastPx, northPx)) / this.radiusPx),
    };
  }

  private pointAt(azimuthDeg: number, radiusPx: number): Point {
    const azimuth = azimuthDeg * radiansPerDeg;
    return [this.centreX + radiusPx * Math.sin(azimuth), this.centreY - radiusPx * Math.cos(azimuth)];
  }

  private ring(radiusPx: number): Path2D {
    const path = new Path2D();
    path.arc(this.centreX, this.centreY, radiusPx, 0, 2 * Math.PI);
    return path;
  }
}

/** How far the direction's marker is from a place on the map. One that the map does not show is out of reach. */
export function distancePx(area: MapArea, direction: Direction, { offsetX, offsetY }: PointerEvent): number {
  const [x, y] = area.pointOf(direction);
  return isOnMap(area, direction) ? Math.hypot(x - offsetX, y - offsetY) : Infinity;
}

export function isOnMap(area: MapArea, direction: Direction): boolean {
  return !(area instanceof SkyArea) || area.contains(...area.pointOf(direction));
}
