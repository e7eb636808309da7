using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Emulation.Imperfections;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Emulation;

/// <summary>How the simulated channels differ from their parts' tables.</summary>
internal sealed class ChannelErrors
{
    private readonly ImmutableArray<Channel> _channels;
    private readonly double[] _delaysS;
    private readonly ILookup<int, StuckBitSettings> _stuckBits;
    private readonly HashSet<int> _wrongSigns;
    private readonly ChipErrors? _chips;

    /// <summary>Every error is always drawn, and the delays last, so changing one setting leaves the others' errors alone.</summary>
    public ChannelErrors(SimulationSettings settings, ImmutableArray<Channel> channels, IEnumerable<BankLayout> layouts, ChipErrors? chips)
    {
        _chips = chips;
        _channels = channels;
        var random = new Random(settings.Seed);
        var gains = channels
            .Select(_ => GaussianPair(random))
            .Select(pair => Units.Phasor(settings.GainErrorDb * pair.Real, settings.PhaseErrorDeg * pair.Imaginary))
            .ToArray();
        foreach (var element in settings.DeadElements)
        {
            gains[element] = 0;
        }

        Gains = [.. gains];
        _delaysS = [.. channels.Select(_ => 1e-9 * settings.DelayErrorNs * GaussianPair(random).Real)];
        _stuckBits = settings.StuckBits.ToLookup(stuck => stuck.Element);

        // A bank's phaseSign is the cure, so that it can be rehearsed.
        _wrongSigns =
        [
            .. settings
                .WrongSigns(channels.Length)
                .Except(
                    layouts
                        .Where(layout =>
                            layout.Settings.PhaseSign is { } sign
                            && layout.Parts.Any(part => part.PhaseStates is not null && part.PhaseSign != sign)
                        )
                        .SelectMany(layout => layout.Elements)
                ),
        ];
    }

    public ImmutableArray<Complex> Gains { get; }

    /// <summary>Two independent values, each with a standard deviation of 1.</summary>
    public static Complex GaussianPair(Random random) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());

    private Complex GainAt(int element, double frequencyHz) => Gains[element] * Units.Phasor(0, -360 * frequencyHz * _delaysS[element]);

    public Complex Drive(int element, ChannelCodes codes, double frequencyHz, long readings)
    {
        var channel = _channels[element];
        foreach (var stuck in _stuckBits[element])
        {
            codes =
                stuck.Part == ChannelPart.Phase
                    ? codes with
                    {
                        PhaseCode = Forced(codes.PhaseCode, stuck, channel.Phase),
                    }
                    : codes with
                    {
                        AttenuationCode = Forced(codes.AttenuationCode, stuck, channel.Attenuation),
                    };
        }

        var drive = GainAt(element, frequencyHz) * channel.Response(codes, frequencyHz);
        if (_chips is not null)
        {
            drive *= _chips.Of(element, codes, frequencyHz, readings);
        }

        return _wrongSigns.Contains(element)
            ? drive * Complex.FromPolarCoordinates(1, -2 * channel.Phase.Response(codes.PhaseCode, frequencyHz).Phase)
            : drive;
    }

    private static int Forced(int code, StuckBitSettings stuck, StateTable states) =>
        Math.Min(stuck.High ? code | (1 << stuck.Bit) : code & ~(1 << stuck.Bit), states.Count - 1);
}
