using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// A command, moved to a frequency and perhaps with its first beam turned, or its beams on their tracks. It is a value, so making one allocates nothing.
/// </summary>
internal readonly record struct ScanStep(BeamCommand Command, double FrequencyHz, Pointing? Pointing = null)
{
    public TrackSteps? Track { get; init; }

    /// <summary>From the track's start.</summary>
    public double TimeUs { get; init; }

    /// <summary>Where a beam, counted from 0, points in this step.</summary>
    public Pointing PointingOf(int beam) => MoveOf(beam) ?? Scans.Pointing.Of(Command.Beams[beam]);

    /// <summary>Writes one aim for each beam.</summary>
    public void FillAims(Span<Aim> aims)
    {
        for (var beam = 0; beam < aims.Length; beam++)
        {
            aims[beam] = PointingOf(beam).Aim;
        }
    }

    public void Steer(Steerer steerer, Span<ChannelCodes> codes)
    {
        if (Track is null)
        {
            steerer.Steer(Command, FrequencyHz, Pointing?.Aim, codes);
            return;
        }

        Span<Aim> aims = stackalloc Aim[Command.Beams.Count];
        FillAims(aims);
        Span<double> turnsDeg = stackalloc double[Track.TurnsPhases ? aims.Length : 0];
        for (var beam = 0; beam < turnsDeg.Length; beam++)
        {
            turnsDeg[beam] = Track.PhaseTurnDegAt(beam, TimeUs);
        }

        steerer.SteerBeams(Command, FrequencyHz, aims, turnsDeg, codes);
    }

    /// <summary>Refuses codes that break a keep-out zone. <paramref name="aims"/> is room for one direction a beam.</summary>
    public ZonePass Check(BeamSolver solver, ReadOnlySpan<ChannelCodes> codes, Direction[] aims, CancellationToken cancellation)
    {
        var judge = solver.GateOf(Command.Path);
        if (judge.Zones.Count == 0)
        {
            return default;
        }

        for (var beam = 0; beam < aims.Length; beam++)
        {
            aims[beam] = PointingOf(beam).Aim.ToDirection(solver.Array.Mounting);
        }

        return ZonePass.Check(judge, codes, ZoneGate.BandOf(Command, FrequencyHz), aims, cancellation);
    }

    /// <summary>The plain command that gives the same codes.</summary>
    public BeamCommand ToCommand()
    {
        var isMoved = Pointing is not null || Track is not null;
        return Command with { FrequencyHz = FrequencyHz, Beams = isMoved ? [.. Command.Beams.Select(Moved)] : Command.Beams };
    }

    private Pointing? MoveOf(int beam) => Track?.PointingAt(beam, TimeUs) ?? (beam == 0 ? Pointing : null);

    private Beam Moved(Beam beam, int index) =>
        MoveOf(index) is { } pointing ? pointing.Turning(beam).Advanced(Track?.PhaseTurnDegAt(index, TimeUs) ?? 0) : beam;
}

/// <summary>One pass of a scan, whose settings have been checked. Any thread may ask for any step, and that allocates nothing.</summary>
internal interface IScanSteps
{
    /// <summary>The most steps that a pass may have.</summary>
    const long MaxCount = 1_000_000_000_000;

    long Count { get; }

    /// <summary>The first this many steps have all of its commands and frequencies between them.</summary>
    long FrequencyPeriod => 1;

    /// <summary>The steps at the ends of its ranges.</summary>
    IEnumerable<long> Corners => [0, Count - 1];

    ScanStep this[long index] { get; }
}
