import { api, messageOf } from '../api/client';
import { frame, report } from '../api/store';
import { commandLineOf } from '../export/commandLine';
import { download } from '../export/download';
import { pictureOf } from '../export/picture';
import { watch } from '../signal';
import { button, h, setMessage } from '../ui/dom';
import { stage } from '../ui/layout';

export function exportPanel(): HTMLElement {
  const problem = h('p', { class: 'note error', role: 'alert', hidden: '' });
  const line = h('textarea', { readonly: '', rows: '4', 'aria-label': 'The command line', hidden: '' });
  const saver = (label: string, fileName: string, make: () => Blob | Promise<Blob>) =>
    button(label, () => {
      setMessage(problem, undefined);
      Promise.resolve(make()).then(
        (content) => download(fileName, content),
        (error: unknown) => setMessage(problem, messageOf(error)),
      );
    });

  const picture = saver('Picture', 'beam.png', () => pictureOf(stage));
  const weights = saver('Weights CSV', 'weights.csv', api.weights);
  const json = saver(
    'JSON',
    'beam.json',
    () => new Blob([JSON.stringify(report.value?.command, null, 2), '\n'], { type: 'application/json' }),
  );
  // Shown and selected rather than copied, because browsers keep the clipboard from plain HTTP on a lab's network.
  const commandLine = button('Command line', () => {
    line.hidden = !line.hidden;
    refresh();
    line.focus();
    line.select();
  });

  function refresh(): void {
    const command = report.value?.command;
    json.disabled = commandLine.disabled = !command;
    weights.disabled = !frame.value?.pattern && !frame.value?.problem;
    commandLine.setAttribute('aria-expanded', String(!line.hidden));
    const text = command && !line.hidden ? commandLineOf(command) : '';
    if (line.value !== text) line.value = text;
  }

  watch([report, frame], refresh);
  frame.subscribe(() => setMessage(problem, undefined));
  return h('div', { class: 'exports' }, picture, weights, json, commandLine, line, problem);
}
