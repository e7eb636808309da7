// The small button in a plot's corner that saves its numbers.
import { messageOf } from '../api/client';
import { fileNameOf } from '../export/csv';
import { download } from '../export/download';
import type { Source } from '../signal';
import { button, h, paintOnChange, setMessage } from '../ui/dom';

export interface CsvOffer {
  /** Names the button and the file. */
  title: string;
  /** What `isReady` and `make` depend on. */
  sources: Source[];
  isReady(): boolean;
  make(): Blob | Promise<Blob> | undefined;
}

/** `plot` has the class "plot". On a map the button lies under the colour scale. */
export function addCsvButton(plot: HTMLElement, offer: CsvOffer): void {
  const problem = h('p', { class: 'note error csv-problem', role: 'alert', hidden: '' });
  const save = async () => {
    setMessage(problem, undefined);
    element.disabled = true;
    try {
      const content = await offer.make();
      if (content) download(fileNameOf(offer.title), content);
    } catch (error) {
      setMessage(problem, messageOf(error));
    }
    element.disabled = false;
  };
  const element = button('CSV', () => void save(), {
    class: 'quiet csv',
    'aria-label': `${offer.title} as CSV`,
    title: 'Save these numbers',
    hidden: '',
  });
  for (const source of offer.sources) source.subscribe(() => setMessage(problem, undefined));
  paintOnChange(plot, offer.sources, () => (element.hidden = !offer.isReady()));
  plot.append(element, problem);
}
