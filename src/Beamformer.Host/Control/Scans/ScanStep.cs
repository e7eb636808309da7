using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// A command, moved to a frequency and perhaps with its first beam turned. It is a value, so making one allocates nothing.
/// </summary>
internal readonly record struct ScanStep(BeamCommand Command, double FrequencyHz, Pointing? Pointing = null)
{
    public void Steer(Steerer steerer, Span<ChannelCodes> codes) => steerer.Steer(Command, FrequencyHz, Pointing?.Aim, codes);

    /// <inheritdoc cref="ZoneGate.Check"/>
    public ZonePass Check(BeamSolver solver, ReadOnlySpan<ChannelCodes> codes, CancellationToken cancellation)
    {
        var judge = solver.GateOf(Command.Path);
        if (judge.Zones.Count == 0)
        {
            return default;
        }

        Direction[] aims = [.. ToCommand().Beams.Select(beam => Aim.Of(beam).ToDirection(solver.Array.Mounting))];
        return ZonePass.Check(judge, codes, ZoneGate.BandOf(Command, FrequencyHz), aims, cancellation);
    }

    /// <summary>The plain command that gives the same codes.</summary>
    public BeamCommand ToCommand() =>
        Command with
        {
            FrequencyHz = FrequencyHz,
            Beams = Pointing is { } pointing ? [pointing.Turning(Command.Beams[0]), .. Command.Beams.Skip(1)] : Command.Beams,
        };
}

/// <summary>One pass of a scan, whose settings have been checked. Any thread may ask for any step, and that allocates nothing.</summary>
internal interface IScanSteps
{
    /// <summary>The most steps that a pass may have.</summary>
    const long MaxCount = 1_000_000_000_000;

    long Count { get; }

    /// <summary>The steps at the ends of its ranges.</summary>
    IEnumerable<long> Corners => [0, Count - 1];

    ScanStep this[long index] { get; }
}
