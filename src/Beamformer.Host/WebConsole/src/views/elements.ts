// The table of elements. Only the rows in sight exist, so 16,002 cost no more than 92.
import { array, frame } from '../api/store';
import type { ArrayInfo } from '../api/types';
import { toggleElement } from '../control/elements';
import { along } from '../math/directions';
import { Signal, watch } from '../signal';
import { card, h, paintOnChange, setText } from '../ui/dom';
import { absent, counted, fixed } from '../ui/format';
import { switchProblem } from './switchProblem';

const rowHeightPx = 24;
const headings = ['Element', 'θ °', 'φ °', 'x mm', 'y mm', 'z mm', 'Bank', 'Phase code', 'Atten. code', 'Phase °', 'Gain dB', 'Enabled'];

// Where elements have orientations of their own, those say more than the angles of their positions.
const orientedHeadings = ['Element', 'Faces θ,\u00a0φ\u00a0°', 'Roll °', ...headings.slice(3)];

interface Row {
  element: number;
  position: ArrayInfo['positions'][number];
  orientation: NonNullable<ArrayInfo['orientations']>[number] | undefined;
  banks: string[];
  enabled: boolean;
}

function rowsOf({ positions, orientations, banks, disabled }: ArrayInfo): Row[] {
  const off = new Set(disabled);
  const rows = positions.map((position, element): Row => ({
    element,
    position,
    orientation: orientations?.[element],
    banks: [],
    enabled: !off.has(element),
  }));
  for (const bank of banks) {
    for (const element of bank.elements) rows[element]?.banks.push(`${bank.link}:${bank.select}`);
  }
  return rows;
}

function matches(row: Row, query: string): boolean {
  if (/^\d+$/.test(query)) return row.element === Number(query);
  return query === 'disabled' ? !row.enabled : query === '' || row.banks.some((bank) => bank.toLowerCase().includes(query));
}

function anglesOf({ position: { x, y, z }, orientation }: Row): string[] {
  const { thetaDeg, phiDeg } = along(orientation ? [orientation.nx, orientation.ny, orientation.nz] : [x, y, z]);
  return orientation
    ? [`${fixed(thetaDeg, 0)}, ${fixed(phiDeg, 0)}`, fixed(orientation.rollDeg, 1)]
    : [fixed(thetaDeg, 1), fixed(phiDeg, 1)];
}

function cellsOf(row: Row): string[] {
  const { element, position, banks } = row;
  const latched = frame.value?.elements;
  return [
    String(element),
    ...anglesOf(row),
    ...[position.x, position.y, position.z].map((metres) => fixed(1000 * metres, 1)),
    banks.join(', ') || absent,
    fixed(latched?.phaseCodes[element], 0),
    fixed(latched?.attenuationCodes[element], 0),
    fixed(latched?.phasesDeg[element], 1),
    fixed(latched?.gainsDb[element], 2),
  ];
}

interface Line {
  node: HTMLElement;
  show(row: Row, place: number): void;
}

function lineOf(element: number): Line {
  const box = h('input', { type: 'checkbox', 'aria-label': `Element ${element} enabled` });
  // The box shows what the service has, so it moves only when the service says so.
  box.addEventListener('click', (event) => {
    event.preventDefault();
    toggleElement(element);
  });
  const cells = headings.slice(0, -1).map(() => h('span', { role: 'cell' }));
  const node = h('div', { class: 'row', role: 'row' }, ...cells, h('span', { role: 'cell' }, box));
  node.style.height = `${rowHeightPx}px`;
  return {
    node,
    show(row, place) {
      const texts = cellsOf(row);
      cells.forEach((cell, column) => setText(cell, (cell.title = texts[column] ?? '')));
      box.checked = row.enabled;
      node.classList.toggle('off', !row.enabled);
      node.setAttribute('aria-rowindex', String(place + 2));
      node.style.top = `${place * rowHeightPx}px`;
    },
  };
}

export function elementsView(): HTMLElement {
  const listed = new Signal<Row[]>([]);
  const filter = h('input', {
    type: 'text',
    placeholder: 'Number, bank or "disabled"',
    'aria-label': 'Find elements',
    autocomplete: 'off',
  });
  const count = h('span', { class: 'readout' });
  const headers = headings.map(() => h('span', { role: 'columnheader' }));
  const head = h('div', { class: 'row head', role: 'row', 'aria-rowindex': '1' }, ...headers);
  const body = h('div', { class: 'rows', role: 'rowgroup' });
  const table = h('div', { class: 'table reported', role: 'table', tabindex: '0', 'aria-label': 'Elements' }, head, body);

  let rows: Row[] = [];
  const applyFilter = () => {
    const query = filter.value.trim().toLowerCase();
    listed.set(rows.filter((row) => matches(row, query)));
    setText(count, counted(listed.value.length, 'element'));
    table.setAttribute('aria-rowcount', String(listed.value.length + 1));
    body.style.height = `${listed.value.length * rowHeightPx}px`;
  };
  filter.addEventListener('input', applyFilter);
  watch([array], () => {
    const names = array.value?.orientations ? orientedHeadings : headings;
    headers.forEach((header, column) => setText(header, names[column] ?? ''));
    rows = array.value ? rowsOf(array.value) : [];
    applyFilter();
  });

  // Lines outlive a repaint, or a new frame would take the focus from a checkbox and swallow its click.
  let lines = new Map<number, Line>();
  const repaint = paintOnChange(table, [listed, frame], (_, heightPx) => {
    const first = Math.max(0, Math.floor(table.scrollTop / rowHeightPx) - 4);
    const inSight = listed.value.slice(first, first + Math.ceil(heightPx / rowHeightPx) + 8);
    const before = lines;
    lines = new Map(inSight.map(({ element }) => [element, before.get(element) ?? lineOf(element)]));
    for (const [element, line] of before) if (!lines.has(element)) line.node.remove();
    inSight.forEach((row, offset) => {
      const line = lines.get(row.element);
      line?.show(row, first + offset);
      if (line && !line.node.isConnected) body.insertBefore(line.node, body.children[offset] ?? null);
    });
  });
  table.addEventListener('scroll', repaint, { passive: true });
  return card('Latched codes', [count, filter], switchProblem(), table);
}
