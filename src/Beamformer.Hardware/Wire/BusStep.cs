namespace Beamformer.Hardware.Wire;

internal enum BusStepKind
{
    /// <summary>Lowers a select, shifts bytes MSB first, and raises the select.</summary>
    Write,
    PinLow,
    PinHigh,

    /// <summary>Raises a pin, and lowers it again after at least a microsecond.</summary>
    Pulse,
}

/// <param name="Kind">What to do.</param>
/// <param name="Line">The select line of a write, or else the pin.</param>
/// <param name="Offset">Where a write's bytes start.</param>
/// <param name="Length">How many bytes it has.</param>
/// <param name="LatchedSelect">The select whose bits a pulse latches, where it serves only one.</param>
internal readonly record struct BusStep(BusStepKind Kind, int Line, int Offset = 0, int Length = 0, int? LatchedSelect = null);
