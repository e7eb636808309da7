// A measurement's refusal, in the name of the field that it is about.
import { ApiError, messageOf } from '../api/client';

const labels: Partial<Record<string, string>> = {
  'survey.budget': 'Most readings',
  'survey.directions': 'Most directions',
  'survey.frequenciesHz': 'Frequencies',
  'survey.distanceM': 'Probe distance',
  'survey.attenuationCode': 'Attenuation code',
  'survey.positioner': 'Positioner',
  'null.budget': 'Most readings',
  'null.probe': 'Null probe',
  'null.probe.thetaDeg': 'Null probe θ',
  'null.probe.phiDeg': 'Null probe φ',
  'null.probe.distanceM': 'Null probe range',
};

export function refusalText(error: unknown): string {
  const place = (error instanceof ApiError ? error.place : undefined) ?? '';
  const label = labels[place.replace(/\[\d+\]$/, '')];
  return label ? messageOf(error).replace(`${place}:`, `${label}:`) : messageOf(error);
}
