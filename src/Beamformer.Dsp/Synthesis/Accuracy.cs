namespace Beamformer.Dsp.Synthesis;

/// <summary>How well a calibration predicted readings that its fit had not used. Errors are RMS amplitudes.</summary>
/// <param name="Directions">From how many directions the array was measured.</param>
/// <param name="PatternError">Of an element's field, relative to that field.</param>
/// <param name="FloorError">A further error in every direction, relative to an element's peak.</param>
/// <param name="PointingErrorDeg">How well the probe's directions are known.</param>
/// <param name="ChipError">Of a channel's gain in any state, relative to that gain. Null if the chips' states were not measured.</param>
public sealed record Accuracy(int Directions, double PatternError, double FloorError, double PointingErrorDeg, double? ChipError = null)
{
    /// <summary>The probe's polarisations, for imported patterns. Null if they are not known.</summary>
    public IReadOnlyList<Polarization>? Polarizations { get; init; }
}
