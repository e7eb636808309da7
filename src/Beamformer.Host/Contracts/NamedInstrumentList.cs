using Beamformer.Hardware.Instruments;

namespace Beamformer.Host.Contracts;

internal sealed record NamedInstrumentList(IReadOnlyList<NamedInstrument> Instruments);
