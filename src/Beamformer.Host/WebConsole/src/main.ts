import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/panels.css';
import './styles/views.css';
import './styles/measuring.css';
import './styles/beamFigures.css';
import './styles/design.css';
import { connect } from './api/store';
import { commandPanel } from './panels/command';
import { exportPanel } from './panels/export';
import { hardwarePanel, warningsPanel } from './panels/hardware';
import { presetsPanel } from './panels/presets';
import { isScanning, scanPanel } from './panels/scan';
import { h } from './ui/dom';
import { header } from './ui/header';
import { addPanel, addView, mount } from './ui/layout';
import { tokenDialog } from './ui/tokenDialog';
import { bandView } from './views/band';
import { beamMarkers } from './views/beamMarkers';
import { cutCards } from './views/cuts';
import { designView } from './views/design/design';
import { elementsView } from './views/elements';
import { figuresStrip, provenance } from './views/figures';
import { addMapOverlay, mapCard } from './views/map';
import { calibrateView } from './views/measuring/calibrate';
import { locateView } from './views/measuring/locate';
import { measuredCutView } from './views/measuring/measuredCut';
import { modesView } from './views/modes';
import { nullMarkers } from './views/nullMarkers';
import { rehearsalHint } from './views/rehearsalHint';
import { sphereCard } from './views/sphere';
import { viewOptions } from './views/viewOptions';

mount(header(), figuresStrip(), provenance(['Calibrate', 'Measure', 'Locate']));
document.body.append(tokenDialog());

addPanel('left', 'Command', commandPanel());
addPanel('right', 'Hardware', hardwarePanel());
addPanel('right', 'Warnings', warningsPanel());
addPanel('right', 'Scan', scanPanel(), isScanning);
addPanel('right', 'Presets', presetsPanel());
addPanel('right', 'Export', exportPanel());

addView('Pattern', h('div', { class: 'pattern' }, sphereCard(), mapCard(), viewOptions(), ...cutCards()));
addView('Band', bandView());
addView('Modes', modesView());
addView('Elements', elementsView());
addView('Calibrate', h('div', { class: 'hinted' }, rehearsalHint(), calibrateView()));
addView('Measure', measuredCutView());
addView('Locate', locateView());
addView('Design', designView());

addMapOverlay(nullMarkers);
addMapOverlay(beamMarkers);

connect();
