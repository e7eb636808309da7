// What is said of the keep-out zones: their limits, the present margins and cost, and a beam that they have refused.
import '../styles/zones.css';
import { array, pattern } from '../api/store';
import { refusal } from '../control/commander';
import type { Zone } from '../math/zones';
import { watch } from '../signal';
import { h, setMessage } from '../ui/dom';
import { fixed } from '../ui/format';

export const zones = (): Zone[] => array.value?.keepOut ?? [];

/** Nothing while there is no beam, or the zone does not bind its path. */
export const levelIn = (zone: Zone) => pattern.value?.zones?.find(({ name }) => name === zone.name);

/** The zone that the last command ran into. */
export const refusingZone = (): Zone | undefined => zones().find(({ name }) => refusal.value?.message.includes(`zone "${name}"`));

export function limitText({ maxDb, maxEirpDbm, path }: Zone): string {
  const limit = (value: number | undefined, unit: string) => value !== undefined && `${String(value).replace('-', '−')} ${unit}`;
  const limits = [limit(maxDb, 'dB'), limit(maxEirpDbm, 'dBm')].filter(Boolean).join(', ');
  return `≤ ${limits}${path === 'receive' ? ' on receive' : ''}`;
}

function marginPart(zone: Zone): HTMLElement {
  const level = levelIn(zone);
  const eirp = level?.eirpDbm === undefined ? '' : ` (${fixed(level.eirpDbm, 1, ' dBm')})`;
  const title = level
    ? `Limit ${limitText(zone)}. Predicted: ${fixed(level.levelDb, 1, ' dB')}${eirp} at azimuth ${fixed(level.azimuthDeg, 0)}°, elevation ${fixed(level.elevationDeg, 0)}°`
    : 'No beam is on a path that it binds';
  const margin = h('b', { 'data-zone-margin': zone.name }, fixed(level?.marginDb, 1, ' dB'));
  return h('span', { title }, `${zone.name} `, margin);
}

function costPart(): HTMLElement {
  const cost = pattern.value?.zoneCost;
  const text = cost
    ? `${fixed(cost.directivityDb, 1, ' dB')} of directivity, ${fixed(cost.eirpDb, 1, ' dB')} of EIRP`
    : fixed(undefined, 0);
  return h('span', { title: 'What the beam gives up to keep out of the zones' }, 'Cost ', h('b', { 'data-figure': 'zoneCost' }, text));
}

/** It keeps its one line with or without a beam, so that nothing moves under a drag. */
export function zonesLine(): HTMLElement {
  const line = h('p', { class: 'power-line zones-line' });
  watch([array, pattern], () => {
    line.hidden = zones().length === 0;
    if (!line.hidden) line.replaceChildren(h('span', {}, 'Keep-out margins:'), ...zones().map(marginPart), costPart());
  });
  return line;
}

/** On the map, where the eyes are during a drag. The Command panel has the service's whole reason. */
export function zoneRefusalNotice(): HTMLElement {
  const notice = h('p', { class: 'gap zone-refusal', role: 'status', 'data-zone-refusal': '' });
  watch([refusal, array, pattern], () => {
    const zone = refusingZone();
    setMessage(notice, zone && `Refused by “${zone.name}”.${pattern.value ? ' The last beam stays on.' : ''}`);
  });
  return notice;
}
