export const pathNames = { transmit: 'Transmit', receive: 'Receive' };
export const probePolarizationNames = { theta: 'Along θ', phi: 'Along φ', rhcp: 'RHCP', lhcp: 'LHCP' };
export const polarizationNames = { ...probePolarizationNames, x: 'Along x', y: 'Along y' };
