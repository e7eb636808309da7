// Leads from a perfect simulated array, on which a calibration proves little, to one with a lab's imperfections.
import { simulation } from '../api/emulated';
import { watch } from '../signal';
import { h, setMessage } from '../ui/dom';

const hints = {
  ideal:
    'This simulated array has perfect antennas and chips. To rehearse on an imperfect one: ' +
    'beamformer init rehearsal.json --template rehearsal-92, then beamformer serve --config rehearsal.json',
  typical: 'This simulated array has a lab’s imperfections. After calibrating, steer a beam and compare the prediction with “emulated”.',
};

export function rehearsalHint(): HTMLElement {
  const hint = h('p', { class: 'hint' });
  watch([simulation], () => setMessage(hint, simulation.value && hints[simulation.value.realism]));
  return hint;
}
