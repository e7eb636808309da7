using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Synthesis;

/// <summary>What a calibration was measured for, and so where its accuracy holds.</summary>
/// <param name="Band">From its lowest frequency to its highest.</param>
/// <param name="Path">The path that was measured.</param>
/// <param name="Polarizations">The probe's. Empty if they are not known, or the elements have none.</param>
/// <param name="Changes">A warning for each thing that it was learnt on top of and that has been changed since.</param>
internal sealed record CalibrationScope(
    FrequencyBand Band,
    SignalPath Path,
    IReadOnlyList<Polarization> Polarizations,
    IReadOnlyList<string> Changes
)
{
    public bool Covers(double frequencyHz) => frequencyHz >= 0.999 * Band.MinHz && frequencyHz <= 1.001 * Band.MaxHz;

    /// <summary>Any two polarisations make up all the others.</summary>
    public bool Covers(Polarization polarization) => Polarizations.Distinct().ToArray() is not [var only] || only == polarization;

    /// <summary>Says when it was not made for a command.</summary>
    public IEnumerable<string> WarningsFor(BeamCommand command, double frequencyHz)
    {
        if (!Covers(frequencyHz))
        {
            yield return $"The calibration covers only {Band}, and unequal cables will spoil the beam away from there. "
                + "Calibrate across the band.";
        }

        if (Path != command.Path)
        {
            yield return $"The calibration was made on the {JsonFormat.NameOf(Path)} path. "
                + "It suits this one only if the channels are reciprocal.";
        }

        if (!Covers(command.Polarization ?? default))
        {
            yield return $"The calibration measured only the {JsonFormat.NameOf(Polarizations[0])} polarisation, so this one is less "
                + "well known. Survey with the probe in both.";
        }
    }
}
