using System.Collections.Immutable;
using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>Finds each channel's nearest state at one frequency. It knows the channels only by their state tables.</summary>
internal sealed class Quantizer(ImmutableArray<Channel> channels, double frequencyHz)
{
    // Weights that are zero but for rounding have a phase of pure noise, which would differ from one processor to the next.
    private const double NegligibleDrive = 1e-12;
    private const double RoundingNoise = 1e-12;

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

    /// <summary>The pair of states with the least error in nepers and radians. With ideal parts this is plain rounding.</summary>
    private static ChannelCodes Nearest(SortedStates shifter, SortedStates attenuator, Complex drive)
    {
        // A level that is out of reach must not buy a little of itself with a large error of phase.
        var level = Math.Clamp(Math.Log(drive.Magnitude), shifter.LowestLevel + attenuator.LowestLevel, shifter.HighestLevel + attenuator.HighestLevel);
        var wanted = new Complex(level, drive.Phase);
        var rounded = attenuator.NearestInLevel(level - shifter.HighestLevel);
        var best = new ChannelCodes(shifter.NearestInPhase(wanted.Imaginary - attenuator.Logarithm(rounded).Imaginary), rounded);
        if (shifter.HasOneLevel && attenuator.HasOnePhase)
        {
            return best;
        }

        // A real attenuator shifts the phase and a real shifter has loss. Any better pair is within the present error on both counts.
        var least = Error(best);
        foreach (var attenuation in attenuator.WithLevelBetween(level - shifter.HighestLevel - least, level - shifter.LowestLevel + least))
        {
            foreach (var phase in shifter.WithPhaseNear(wanted.Imaginary - attenuator.Logarithm(attenuation).Imaginary, least))
            {
                var error = Error(new ChannelCodes(phase, attenuation));
                if (error < least - RoundingNoise)
                {
                    (best, least) = (new ChannelCodes(phase, attenuation), error);
                }
            }
        }

        return best;

        double Error(ChannelCodes codes)
        {
            var miss = wanted - shifter.Logarithm(codes.PhaseCode) - attenuator.Logarithm(codes.AttenuationCode);
            return Math.Sqrt(new Complex(miss.Real, Math.IEEERemainder(miss.Imaginary, Math.Tau)).Power());
        }
    }

    private SortedStates Sorted(StateTable table) =>
        _sorted.TryGetValue(table, out var sorted) ? sorted : _sorted[table] = new SortedStates(table, frequencyHz);
}
