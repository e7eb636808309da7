export const pathNames = { transmit: 'Transmit', receive: 'Receive' };
export const polarizationNames = { theta: 'Along θ', phi: 'Along φ', rhcp: 'RHCP', lhcp: 'LHCP' };
