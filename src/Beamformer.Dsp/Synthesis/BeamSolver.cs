using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Turns commands into weights and codes for one array. Safe to use from several threads.</summary>
public sealed class BeamSolver
{
    private const double HeldLevelToleranceDb = 0.1;

    /// <summary>A solver for these antennas and the channels that feed them.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="channels">One for each element. By default, each has 8 bits of phase lag and 7 bits of attenuation in 0.25 dB steps.</param>
    public BeamSolver(AntennaArray array, IEnumerable<Channel>? channels = null)
    {
        Array = array;
        Channels = [.. channels ?? Enumerable.Repeat(new Channel(StateTable.PhaseSteps(256, -360.0 / 256), StateTable.LossSteps(128, 0.25)), array.Count)];
        Require.That(Channels.Length == array.Count, nameof(channels), $"there are {Channels.Length} for {array.Count} elements; give one for each.");
    }

    /// <summary>The antennas.</summary>
    public AntennaArray Array { get; }

    /// <summary>The channel behind each element.</summary>
    public ImmutableArray<Channel> Channels { get; }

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
        var wanted = new WantedPattern(beams, Array.Mounting);
        var modes = new ModeCompensation(Array, command.Compensation, command.FrequencyHz, wanted.MaxDegree);
        var synthesis = new WeightSynthesis(Array, wanted, command.Compensation);
        var weights = synthesis.Weights(command.FrequencyHz, modes);
        var warnings = BeamWarnings.For(Array, command, wanted, modes).ToList();
        var fullDriveWeight = weights.Max(weight => weight.Magnitude);
        if (command.HoldLevel is { } range)
        {
            fullDriveWeight = Held(fullDriveWeight, synthesis.LargestWeightOver(range), warnings);
        }

        var codes = new Quantizer(Channels, command.FrequencyHz).Nearest(weights, fullDriveWeight);
        return new BeamSolution(this, command, beams, [.. wanted.Aims], [.. weights], fullDriveWeight, [.. codes], [.. warnings]);
    }

    /// <summary>The complex gain of each channel at these codes, where 1 is full drive.</summary>
    public Complex[] DrivesOf(IReadOnlyList<ChannelCodes> codes, double frequencyHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Count, Channels.Length, nameof(codes));
        return [.. Channels.Zip(codes, (channel, code) => channel.Response(code, frequencyHz))];
    }

    /// <summary>A peak between the range's samples lowers the level instead of clipping, which would spoil the shape.</summary>
    private static double Held(double largestHere, double largestInRange, List<string> warnings)
    {
        var shortfallDb = Units.AmplitudeToDb(largestHere / largestInRange);
        if (shortfallDb > HeldLevelToleranceDb)
        {
            warnings.Add(Invariant($"The level is {shortfallDb:0.0} dB under the held level, because the weights peak sharply at this frequency."));
        }

        var backOffDb = Units.AmplitudeToDb(largestInRange / largestHere);
        if (backOffDb > ModeCompensation.WeakDb)
        {
            warnings.Add(Invariant($"Holding the level puts the largest weight {backOffDb:0} dB down, which leaves the attenuators little range ")
                + "for the beam's shape. Narrow holdLevel or lower the order.");
        }

        return Math.Max(largestHere, largestInRange);
    }

    private ImmutableArray<Beam> WithOrders(BeamCommand command)
    {
        int? order = null;
        var range = command.HoldLevel ?? new FrequencyBand(command.FrequencyHz, command.FrequencyHz);
        return [.. command.Beams.Select(beam =>
            beam is { Kind: BeamKind.Pencil, Order: null } ? beam with { Order = order ??= DefaultOrder.For(Array, range) } : beam)];
    }
}
