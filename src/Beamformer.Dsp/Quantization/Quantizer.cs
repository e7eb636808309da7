using System.Collections.Immutable;
using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>Finds each channel's nearest state at one frequency. It knows the channels only by their state tables.</summary>
internal sealed class Quantizer(ImmutableArray<Channel> channels, double frequencyHz)
{
    // Weights that are zero but for rounding have a phase of pure noise, which would differ from one processor to the next.
    private const double NegligibleDrive = 1e-12;

    private readonly Dictionary<StateTable, SortedStates> _sorted = [];

    public ChannelCodes[] Nearest(ReadOnlySpan<Complex> weights, double fullDriveWeight)
    {
        var codes = new ChannelCodes[weights.Length];
        for (var element = 0; element < codes.Length; element++)
        {
            var drive = weights[element] / fullDriveWeight;
            var channel = channels[element];
            codes[element] = drive.Magnitude < NegligibleDrive ? channel.SafeCodes : Nearest(Sorted(channel.Phase), Sorted(channel.Attenuation), drive);
        }

        return codes;
    }

    /// <summary>
    /// A real attenuator shifts the phase and a real shifter has loss, so each choice is made again in view of the other.
    /// With ideal parts this is plain rounding, in degrees and in decibels.
    /// </summary>
    private static ChannelCodes Nearest(SortedStates shifter, SortedStates attenuator, Complex drive)
    {
        var wanted = Complex.Log(drive);
        var (best, bestError) = (default(ChannelCodes), double.PositiveInfinity);
        var attenuation = attenuator.NearestInLevel(wanted.Real);
        for (var pass = 0; pass < 3; pass++)
        {
            var phase = shifter.NearestInPhase(wanted.Imaginary - attenuator.Logarithm(attenuation).Imaginary);
            var miss = wanted - shifter.Logarithm(phase) - attenuator.Logarithm(attenuation);
            var error = new Complex(miss.Real, Math.IEEERemainder(miss.Imaginary, Math.Tau)).Power();
            if (error >= bestError)
            {
                break;
            }

            (best, bestError) = (new ChannelCodes(phase, attenuation), error);
            attenuation = attenuator.NearestInLevel(wanted.Real - shifter.Logarithm(phase).Real);
        }

        return best;
    }

    private SortedStates Sorted(StateTable table) =>
        _sorted.TryGetValue(table, out var sorted) ? sorted : _sorted[table] = new SortedStates(table, frequencyHz);
}
