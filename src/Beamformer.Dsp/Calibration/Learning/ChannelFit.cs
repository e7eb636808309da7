using System.Numerics;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Synthesis;
using MathNet.Numerics.Statistics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>Every channel's gain at one frequency, and whatever else was learnt with it. Lists are by channel.</summary>
/// <param name="Gains">On any scale.</param>
/// <param name="Sigmas">Their standard deviations.</param>
/// <param name="NoiseSigmas">The same, were noise the only error.</param>
/// <param name="Units">By look, the share that a channel with a gain of 1 would have had.</param>
internal sealed record ChannelFit(Complex[] Gains, double[] Sigmas, double[] NoiseSigmas, Complex[][] Units)
{
    public const double DeadGain = 0.33;
    public const double DoubtfulMisfit = 0.25;

    // With fewer, a wrong model cannot be told from a wrong gain.
    private const int LeastDirections = 3;

    // Beyond this χ², and beyond this part of the shares' amplitude, the configured antennas will not do.
    private const double NoisyMisfit = 1.5;
    private const double NegligibleMisfit = 2e-3;

    /// <inheritdoc cref="LearntResponse.Antennas"/>
    public int[][]? Antennas { get; init; }

    /// <summary>Null where the configured antennas fit.</summary>
    public LearntElements? Elements { get; init; }

    public Accuracy? Accuracy { get; init; }

    /// <summary>The part of the shares' amplitude that is not explained, beyond noise.</summary>
    public double Misfit { get; init; }

    /// <summary>How much the antennas' fields differ from what they share, relative to that.</summary>
    public double Variety { get; init; }

    /// <summary>Of the better known half.</summary>
    public double TypicalGain =>
        Enumerable
            .Range(0, Gains.Length)
            .OrderBy(channel => NoiseSigmas[channel])
            .Take((Gains.Length + 1) / 2)
            .Select(channel => Gains[channel].Magnitude)
            .Median();

    /// <summary>The channels that are surely under a third of the usual gain.</summary>
    public int[] Silent
    {
        get
        {
            // A model that does not fit may expect much of an element that the probe hardly sees.
            var limit = (Misfit < DoubtfulMisfit ? DeadGain : DeadGain / 4) * TypicalGain;
            return [.. Enumerable.Range(0, Gains.Length).Where(channel => Gains[channel].Magnitude + (3 * Sigmas[channel]) < limit)];
        }
    }

    /// <summary>By antenna.</summary>
    public int[] ChannelOf => [.. Enumerable.Range(0, Gains.Length).OrderBy(channel => Antennas?[channel][0] ?? channel)];

    /// <summary>Learns the antennas if the plain fit leaves more than noise, or if their cables are given.</summary>
    public static ChannelFit Of(AntennaArray array, double frequencyHz, JointFit plain, int[]? channelOf, CancellationToken cancellation)
    {
        var looks = plain.Looks;
        var directions = looks.Select(look => look.Axes.Z).Distinct().Count();
        var fits = plain.Misfit < NoisyMisfit || plain.RelativeMisfit < NegligibleMisfit;
        if (channelOf is null && (fits || directions < LeastDirections))
        {
            var accuracy = directions < LeastDirections ? null : new Accuracy(directions, plain.RelativeMisfit, 0, 0);
            return plain.ToChannels() with { Accuracy = accuracy, Misfit = fits ? 0 : plain.RelativeMisfit };
        }

        var scene = new Scene(array, frequencyHz, looks, new Neighbourhood(array, cancellation));
        return new ModelFit(scene, plain, channelOf, cancellation).Result;
    }
}
