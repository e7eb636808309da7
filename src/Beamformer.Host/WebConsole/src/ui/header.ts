// What must be in sight at all times: what the array is, its state, the alarms, and the way to make it safe.
import { array, connection, measurement, status } from '../api/store';
import { needsToken } from '../api/token';
import type { Status } from '../api/types';
import { goSafe, safeFailure } from '../control/commander';
import { watch } from '../signal';
import { activity } from './activity';
import { blankedBadge } from './blankedBadge';
import { button, h, setMessage, setText } from './dom';
import { capitalised, counted, frequenciesText, timeText } from './format';
import { stateNotices } from './stateNotices';
import { theme, toggleTheme } from './theme';

function safeButton(): HTMLElement {
  const element = button('Go safe', () => void goSafe(), {
    class: 'go-safe',
    'aria-keyshortcuts': 'Escape',
    title: 'Set every attenuator to its maximum',
  });
  element.append(h('kbd', { 'aria-hidden': 'true' }, 'Esc'));
  // Taking the focus would commit a half-typed field on the way.
  element.addEventListener('mousedown', (event) => event.preventDefault());
  // A second finger makes no click while the first one drags.
  element.addEventListener('pointerdown', (event) => {
    if (!event.isPrimary) void goSafe();
  });
  addEventListener(
    'keydown',
    (event) => {
      if (event.key === 'Escape' && !event.repeat) void goSafe();
    },
    { capture: true },
  );
  return element;
}

function hardwareKind({ simulated, links }: Status): string {
  if (simulated) return 'Simulated';
  return links.some((link) => link.simulated) ? 'Partly real hardware' : 'Real hardware';
}

function pathText(name: string, own: Status['calibration']): string {
  return own
    ? `${name}: calibration ${own.id} of ${timeText(own.createdAt)}, at ${frequenciesText(own.frequenciesHz)}`
    : `${name} borrows the other path’s calibration`;
}

function calibrationBadge(): HTMLElement {
  const badge = h('span', { class: 'badge calibration reported', role: 'status', 'aria-label': 'Calibration' });
  watch([status], () => {
    const active = status.value?.calibration;
    setMessage(badge, status.value && (active ? 'Calibrated' : 'Not calibrated'));
    badge.classList.toggle('done', active !== undefined);
    badge.title = active
      ? [pathText('Transmit', status.value?.transmitCalibration), pathText('Receive', status.value?.receiveCalibration)].join('\n')
      : 'See the Calibrate view';
  });
  return badge;
}

function permissionBadge(): HTMLElement {
  const badge = h('span', {
    class: 'badge in-zones',
    role: 'status',
    title: 'Started with --allow-calibration-in-zones: calibrations, surveys and walk may radiate into the keep-out zones',
  });
  watch([status], () =>
    setMessage(badge, status.value?.calibrationAllowedInZones && status.value.keepOut ? 'May calibrate in zones' : undefined),
  );
  return badge;
}

function alarms(): HTMLElement[] {
  const unsafe = h('div', { class: 'alarm unsafe', role: 'alert' });
  const lost = h('div', { class: 'alarm lost', role: 'alert' });
  const faulted = h('div', { class: 'alarm faulted', role: 'alert' });
  watch([safeFailure], () =>
    setMessage(
      unsafe,
      safeFailure.value && `GO SAFE FAILED: the array may still be radiating. ${safeFailure.value} Try again, or switch off the RF source.`,
    ),
  );
  watch([connection, needsToken], () => {
    const cause = needsToken.value
      ? 'Without the token this page can neither see the array nor make it safe.'
      : `Connection lost at ${new Date().toLocaleTimeString()}. Everything below is stale, and the array may still be radiating. Reconnecting…`;
    setMessage(lost, connection.value === 'lost' ? cause : undefined);
  });
  watch([status, connection], () => {
    const isFaulted = connection.value === 'open' && status.value?.state === 'faulted';
    setMessage(
      faulted,
      isFaulted ? 'A link is down, and the chips behind it may still hold a beam. The Hardware panel gives the cause.' : undefined,
    );
  });
  return [unsafe, lost, faulted];
}

export function header(): HTMLElement {
  const name = h('h1', {}, 'Beamformer');
  const facts = h('span', { class: 'facts' });
  const kind = h('span', { class: 'badge' });
  const state = h('span', { class: 'state', role: 'status', 'aria-label': 'State' });
  const themeButton = button('', toggleTheme, { class: 'quiet' });

  watch([theme], () => setText(themeButton, theme.value === 'dark' ? 'Light theme' : 'Dark theme'));
  watch([array], () => {
    if (!array.value) return;
    const { positions, radiusM, band } = array.value;
    setText(name, array.value.name);
    const range = frequenciesText([band.minHz, band.maxHz]);
    setText(facts, `${counted(positions.length, 'element')} · radius ${Number(radiusM.toPrecision(4))} m · ${range}`);
  });
  watch([status, connection, array, measurement], () => {
    const underway = measurement.value?.survey?.waiting ? 'paused' : 'measuring';
    const shown = {
      open: measurement.value?.running ? underway : (status.value?.state ?? ''),
      lost: 'unknown',
      connecting: 'connecting',
    }[connection.value];
    state.dataset.state = shown;
    setText(state, capitalised(shown));
    setMessage(kind, status.value && hardwareKind(status.value));
    kind.classList.toggle('real', status.value?.simulated === false);
    document.title = `${capitalised(shown)} · ${array.value?.name ?? 'Beamformer'}`;
  });

  const bar = h(
    'div',
    { class: 'bar' },
    h('img', { src: 'icon.svg', alt: 'Beamformer' }),
    name,
    kind,
    calibrationBadge(),
    permissionBadge(),
    facts,
    ...activity(),
    themeButton,
    blankedBadge(),
    state,
    safeButton(),
  );
  return h('header', { class: 'top' }, bar, ...alarms(), stateNotices());
}
