using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Turns commands into weights and codes for one array. Safe to use from several threads.</summary>
public sealed class BeamSolver
{
    private readonly Lazy<EvenQuantizer?> _evenQuantizer;
    private Steerer? _spareSteerer;

    /// <summary>A solver for these antennas and the channels that feed them.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="channels">One for each element. By default, each has 8 bits of phase lag and 7 bits of attenuation in 0.25 dB steps.</param>
    public BeamSolver(AntennaArray array, IEnumerable<Channel>? channels = null)
    {
        Array = array;
        Channels = [.. channels ?? Enumerable.Repeat(new Channel(StateTable.PhaseSteps(256, -360.0 / 256), StateTable.LossSteps(128, 0.25)), array.Count)];
        Require.That(Channels.Length == array.Count, nameof(channels), $"there are {Channels.Length} for {array.Count} elements; give one for each.");
        _evenQuantizer = new Lazy<EvenQuantizer?>(() => EvenQuantizer.For(Channels, VectorBits));
    }

    /// <summary>The antennas.</summary>
    public AntennaArray Array { get; }

    /// <summary>The channel behind each element.</summary>
    public ImmutableArray<Channel> Channels { get; }

    internal int VectorBits { get; init; } = Vectors.Lanes.WidestBits;

    internal EvenQuantizer? EvenQuantizer => _evenQuantizer.Value;

    /// <summary>The order that a pencil gets at this frequency when it names none: about βa, and less where the elements are too few.</summary>
    public int DefaultOrderAt(double frequencyHz)
    {
        CommandValidation.CheckElectricalSize(frequencyHz, Array, nameof(frequencyHz));
        return DefaultOrder.For(Array, new FrequencyBand(frequencyHz, frequencyHz));
    }

    /// <summary>Synthesises, compensates and quantises a command.</summary>
    /// <exception cref="InvalidInputException">The command cannot be carried out.</exception>
    public BeamSolution Solve(BeamCommand command)
    {
        CommandValidation.Check(command, Array);
        var beams = WithOrders(command);
        var steerer = Interlocked.Exchange(ref _spareSteerer, null) ?? CreateSteerer();
        var codes = new ChannelCodes[Array.Count];
        steerer.Steer(command with { Beams = beams }, codes);
        var (largest, largestHeld) = (steerer.LargestWeight, steerer.LargestHeldWeight);
        _spareSteerer = steerer;

        var wanted = new WantedPattern(beams, Array.Mounting);
        var modes = new ModeCompensation(Array, command.Compensation, command.FrequencyHz, wanted.MaxDegree);
        return new BeamSolution(this, command, () => ReferenceWeights.Of(Array, wanted, command.Compensation, command.FrequencyHz), largestHeld)
        {
            Beams = beams,
            Aims = [.. wanted.Aims],
            Codes = [.. codes],
            Warnings = [.. BeamWarnings.For(Array, command, wanted, modes), .. BeamWarnings.ForHeldLevel(largest, largestHeld)],
        };
    }

    /// <summary>A new hot path for this array.</summary>
    public Steerer CreateSteerer() => new(this);

    /// <summary>The complex gain of each channel at these codes, where 1 is full drive.</summary>
    public Complex[] DrivesOf(IReadOnlyList<ChannelCodes> codes, double frequencyHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Count, Channels.Length, nameof(codes));
        return [.. Channels.Zip(codes, (channel, code) => channel.Response(code, frequencyHz))];
    }

    /// <summary>Coefficients are copied, since the caller may change its list afterwards.</summary>
    private ImmutableArray<Beam> WithOrders(BeamCommand command)
    {
        int? order = null;
        var range = command.HoldLevel ?? new FrequencyBand(command.FrequencyHz, command.FrequencyHz);
        return [.. command.Beams.Select(beam =>
            beam is { Kind: BeamKind.Pencil, Order: null } ? beam with { Order = order ??= DefaultOrder.For(Array, range) }
            : beam.Coefficients is null ? beam
            : beam with { Coefficients = [.. beam.Coefficients] })];
    }
}
