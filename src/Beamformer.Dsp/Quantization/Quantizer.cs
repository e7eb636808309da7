using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>Finds each channel's nearest state at one frequency. It knows the channels only by their state tables.</summary>
internal sealed class Quantizer
{
    /// <summary>A weight 100 dB down may be zero but for rounding. Its phase would be noise, so it gets the safe codes.</summary>
    public const double NegligibleDrive = 1e-5;

    private const double RoundingNoise = 1e-12;

    private readonly ImmutableArray<Channel> _channels;
    private readonly (SortedStates Shifter, SortedStates Attenuator)[] _states;
    private readonly Complex[] _gains;
    private readonly Complex[] _corrections;
    private readonly double[] _gainSizes;
    private readonly double[] _correctionSizes;
    private readonly long _stateBytes;
    private readonly Lazy<PairTable?> _table;
    private ChannelWindows? _windows;

    public Quantizer(ImmutableArray<Channel> channels, double frequencyHz, CancellationToken cancellation = default)
    {
        var sorted = channels
            .SelectMany(channel => new[] { channel.Phase, channel.Attenuation })
            .Distinct()
            .Cancellable(cancellation)
            .ToDictionary(table => table, table => table.SortedAt(frequencyHz));
        Complex[] gains = [.. channels.Select(channel => channel.GainAt(frequencyHz))];
        _channels = channels;
        _states = [.. channels.Select(channel => (sorted[channel.Phase], sorted[channel.Attenuation]))];
        _gains = [.. channels.Zip(gains, (channel, gain) => channel.Calibration?.IsSilent == true ? 0 : gain)];
        _corrections = Array.ConvertAll(gains, Complex.Reciprocal);
        _gainSizes = Array.ConvertAll(gains, Complex.Abs);
        _correctionSizes = Array.ConvertAll(_corrections, Complex.Abs);
        _table = new Lazy<PairTable?>(() => PairTable.For(_states, channels[0].SafeCodes));
        _stateBytes = (220L * channels.Length) + sorted.Where(entry => !entry.Key.IsFixed).Sum(entry => entry.Value.SizeBytes);
    }

    public long SizeBytes => _stateBytes + (_table.IsValueCreated ? _table.Value?.SizeBytes ?? 0 : 0);

    /// <summary>What undoes each channel's calibration.</summary>
    public ReadOnlySpan<Complex> Corrections => _corrections;

    /// <summary>The magnitude of each channel's calibration.</summary>
    public ReadOnlySpan<double> GainSizes => _gainSizes;

    /// <summary>Null where none would pay.</summary>
    public PairTable? Table => _table.Value;

    public ChannelWindows Windows => _windows ??= MakeWindows();

    /// <summary>Whether one quantiser serves these channels at every frequency.</summary>
    public static bool IsFixed(ImmutableArray<Channel> channels) =>
        channels.All(channel => channel is { Phase.IsFixed: true, Attenuation.IsFixed: true, Calibration: null });

    /// <summary>What <see cref="Channel.Response"/> gives, from tables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex DriveOf(int element, ChannelCodes codes) =>
        _states[element].Shifter.Gain(codes.PhaseCode) * _states[element].Attenuator.Gain(codes.AttenuationCode) * _gains[element];

    public void FillDrives(ReadOnlySpan<ChannelCodes> codes, Span<Complex> drives)
    {
        for (var element = 0; element < codes.Length; element++)
        {
            drives[element] = DriveOf(element, codes[element]);
        }
    }

    /// <summary>The weight that takes the hardest-driven channel to its 0 dB.</summary>
    public double LargestDrive(ReadOnlySpan<Complex> weights)
    {
        // Squares of the weights themselves could underflow.
        var unit = Math.Max(ComplexVectors.LargestPart(weights), 1e-300);
        var perUnit = 1 / unit;
        var largest = 0.0;
        for (var element = 0; element < weights.Length; element++)
        {
            largest = double.MaxNative(largest, weights[element].Times(perUnit * _correctionSizes[element]).Power());
        }

        return unit * Math.Sqrt(largest);
    }

    public ChannelCodes[] Nearest(ReadOnlySpan<Complex> weights, double fullDriveWeight, CancellationToken cancellation = default)
    {
        var codes = new ChannelCodes[weights.Length];
        for (var element = 0; element < codes.Length; element++)
        {
            cancellation.ThrowIfCancellationRequested();
            codes[element] = Nearest(element, weights[element] / fullDriveWeight);
        }

        return codes;
    }

    public ChannelCodes Nearest(int element, Complex drive) => NearestToCorrected(element, drive * _corrections[element]);

    public ChannelCodes[] NearestInPhase(ReadOnlySpan<Complex> weights)
    {
        var codes = new ChannelCodes[weights.Length];
        NearestInPhase(weights, codes);
        return codes;
    }

    /// <summary>
    /// Each weight's nearest phase with the attenuator at its least, whatever the weight's size. A zero gets the safe codes.
    /// </summary>
    public void NearestInPhase(ReadOnlySpan<Complex> weights, Span<ChannelCodes> codes)
    {
        for (var element = 0; element < codes.Length; element++)
        {
            var (shifter, attenuator) = _states[element];
            var phaseRad = (weights[element] * _corrections[element]).Phase - attenuator.Logarithm(0).Imaginary;
            codes[element] = weights[element] == 0 ? _channels[element].SafeCodes : new ChannelCodes(shifter.NearestInPhase(phaseRad), 0);
        }
    }

    /// <summary>For a drive that has been divided by the channel's calibration already.</summary>
    private ChannelCodes NearestToCorrected(int element, Complex drive) =>
        drive.Power() < NegligibleDrive * NegligibleDrive
            ? _channels[element].SafeCodes
            : Nearest(_states[element].Shifter, _states[element].Attenuator, drive);

    /// <summary>
    /// The codes some places along in phase and in loss. A delay line moves along its delays, so as not to jump a period.
    /// </summary>
    public ChannelCodes Neighbour(int element, ChannelCodes codes, int phaseSteps, int lossSteps)
    {
        var (shifter, (byPhase, byLevel)) = (_channels[element].Phase, _states[element]);
        return new ChannelCodes(
            shifter.DelayPerStateS == 0
                ? byPhase.NextInPhase(codes.PhaseCode, phaseSteps)
                : Math.Clamp(codes.PhaseCode + phaseSteps, 0, shifter.Count - 1),
            byLevel.NextInLevel(codes.AttenuationCode, lossSteps)
        );
    }

    private ChannelWindows MakeWindows() =>
        new(
            Array.ConvertAll(_states, parts => parts.Shifter.WindowsByPhase),
            Array.ConvertAll(_states, parts => parts.Attenuator.WindowsByLevel),
            _channels.Select(channel => channel.SafeCodes)
        );

    /// <summary>The pair of states with the least error in nepers and radians. With ideal parts this is plain rounding.</summary>
    private static ChannelCodes Nearest(SortedStates shifter, SortedStates attenuator, Complex drive)
    {
        // A level that is out of reach must not buy a little of itself with a large error of phase.
        var level = Math.Clamp(
            Math.Log(drive.Magnitude),
            shifter.LowestLevel + attenuator.LowestLevel,
            shifter.HighestLevel + attenuator.HighestLevel
        );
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
}
