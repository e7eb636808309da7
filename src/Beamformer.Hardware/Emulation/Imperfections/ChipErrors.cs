using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>How each channel's states differ from its tables: by its type's errors, by its own, and by drift.</summary>
internal sealed class ChipErrors
{
    private const double BitErrorDeg = 0.4;
    private const double BitErrorDb = 0.03;
    private const double DriftDeg = 1;
    private const double DriftDb = 0.02;

    // A state that passes nothing must still have a finite loss.
    private const double MostLossDb = 200;

    private readonly DesignFrequency _design;
    private readonly Chips[] _chips;

    public ChipErrors(int seed, ImmutableArray<Channel> channels, DesignFrequency design)
    {
        _design = design;
        var types = channels.Distinct().ToDictionary(channel => channel, channel => new PartTypeErrors(seed, channel));
        var draws = new Draws(seed, DrawnFor.Chips);
        var drifts = new Draws(seed, DrawnFor.ChannelDrift);
        _chips =
        [
            .. channels.Select(channel => new Chips(
                channel,
                types[channel],
                BitErrorsOf(channel.Phase, draws),
                BitErrorsOf(channel.Attenuation, draws),
                1 + draws.Gaussian(0.1),
                new Drift(drifts, DriftDeg, DriftDb)
            )),
        ];
    }

    /// <summary>The channel's true gain over that of its tables.</summary>
    public Complex Of(int element, ChannelCodes codes, double frequencyHz, long readings)
    {
        var chips = _chips[element];
        var ratio = _design.RatioOf(frequencyHz);
        var shift = chips.Channel.Phase.Response(codes.PhaseCode, frequencyHz);
        var lossDb = LossDb(chips.Channel, codes.AttenuationCode, frequencyHz) - LossDb(chips.Channel, 0, frequencyHz);
        return chips.Type.OfPhase(codes.PhaseCode, shift, lossDb, ratio)
            * chips.Type.OfAttenuation(lossDb, chips.TurnShare, ratio)
            * OfBits(chips.PhaseBits, codes.PhaseCode, ratio)
            * OfBits(chips.AttenuationBits, codes.AttenuationCode, ratio)
            * chips.Drift.After(readings, ratio);
    }

    private static double LossDb(Channel channel, int code, double frequencyHz) =>
        Math.Min(-Units.AmplitudeToDb(channel.Attenuation.Response(code, frequencyHz).Magnitude), MostLossDb);

    private static BitError[] BitErrorsOf(StateTable states, Draws draws) =>
        [
            .. Enumerable
                .Range(0, PartTypeErrors.BitsOf(states))
                .Select(_ => new BitError(draws.Gaussian(BitErrorDb), draws.Gaussian(BitErrorDeg))),
        ];

    private static Complex OfBits(BitError[] errors, int code, double frequencyRatio)
    {
        var gainDb = 0.0;
        var phaseDeg = 0.0;
        for (var bit = 0; bit < errors.Length; bit++)
        {
            if ((code & (1 << bit)) != 0)
            {
                gainDb += errors[bit].GainDb;
                phaseDeg += errors[bit].PhaseDeg;
            }
        }

        return Units.Phasor(gainDb, frequencyRatio * phaseDeg);
    }

    private readonly record struct BitError(double GainDb, double PhaseDeg);

    private sealed record Chips(
        Channel Channel,
        PartTypeErrors Type,
        BitError[] PhaseBits,
        BitError[] AttenuationBits,
        double TurnShare,
        Drift Drift
    );
}
