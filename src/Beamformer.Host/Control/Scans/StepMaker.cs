using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Control.Scans;

/// <summary>What goes with a step's codes to the control thread.</summary>
internal readonly record struct StepResult(ZonePass Pass, Blockage? Blockage = null, PhaseJump? Jump = null);

/// <summary>Makes a step's codes, checks them against the keep-out zones, and deals with what blocks it. For one thread at a time.</summary>
internal sealed class StepMaker(ArraySetup setup, WhenBlocked whenBlocked)
{
    private const int MostReductions = 8;

    // A main beam is surely over such a limit on its own axis.
    private const double SurelyBrokenDb = -3;

    private readonly Steerer _steerer = setup.Solver.CreateSteerer();

    // Each has a steerer of its own, since loading another command at every step would undo what was planned for it.
    private readonly List<Reduction> _reductions = [];

    // By the number of beams, which may change at every step of a list.
    private readonly Direction[]?[] _aims = new Direction[Limits.MaxBeams + 1][];

    // The log holds each step's blockage, so a stretch shares one.
    private Blockage? _lastBlank;
    private Stretch? _stretch;

    public BeamSolver Solver => setup.Solver;

    public bool Refuses => whenBlocked == WhenBlocked.Refuse;

    /// <exception cref="InvalidInputException">The step cannot be made, or it is blocked and the scan refuses such steps.</exception>
    public StepResult Make(ScanStep step, Span<ChannelCodes> codes, CancellationToken cancellation)
    {
        if (_stretch is not null && ReferenceEquals(_stretch.Command, step.Command) && _stretch.Zone.Contains(AxisOf(step, beam: 0)))
        {
            setup.Wiring.SafeCodes.CopyTo(codes);
            return _stretch.Blank;
        }

        _stretch = null;
        Reduction? reduction = null;
        while (true)
        {
            var tried = reduction is null ? step : step with { Command = reduction.Reduced };
            var steerer = reduction?.Steerer ?? _steerer;
            steerer.Cancellation = cancellation;
            try
            {
                tried.Steer(steerer, codes);
                return new StepResult(Check(tried, codes, cancellation), reduction?.Blockage);
            }
            catch (InvalidInputException error) when (!Refuses && error.Obstacle is { } obstacle)
            {
                if (whenBlocked == WhenBlocked.Blank || obstacle.Zone is not null || tried.Command.Nulls is not { Count: > 0 })
                {
                    var blank = Blank(step, Blockage.CauseOf(obstacle, tried.Command), codes, cancellation);
                    _stretch = StretchFrom(step, obstacle, blank);
                    return blank;
                }

                var dropped = reduction?.Blockage;
                reduction = ReductionOf(step.Command, (dropped?.DroppedNulls ?? 0) | (1UL << NullInTheWay(step, dropped, obstacle)));
            }
        }
    }

    /// <summary>The angle from a null's edge to the nearest beam's axis.</summary>
    public double GapDeg(ScanStep step, PatternNull wanted)
    {
        var centre = Aim.Of(wanted).ToDirection(Solver.Array.Mounting);
        var nearestDeg = double.PositiveInfinity;
        for (var beam = 0; beam < step.Command.Beams.Count; beam++)
        {
            nearestDeg = Math.Min(nearestDeg, AxisOf(step, beam).AngleToDeg(centre));
        }

        return nearestDeg - ((wanted.WidthDeg ?? 0) / 2);
    }

    private Direction AxisOf(ScanStep step, int beam) => step.PointingOf(beam).Aim.ToDirection(Solver.Array.Mounting);

    private ZonePass Check(ScanStep step, ReadOnlySpan<ChannelCodes> codes, CancellationToken cancellation)
    {
        var beams = step.Command.Beams.Count;
        var aims = _aims[beams] ??= new Direction[beams];
        return step.Check(Solver, codes, aims, cancellation);
    }

    private StepResult Blank(ScanStep step, string cause, Span<ChannelCodes> codes, CancellationToken cancellation)
    {
        setup.Wiring.SafeCodes.CopyTo(codes);
        _lastBlank = _lastBlank?.Cause == cause ? _lastBlank : new Blockage(IsBlank: true, cause);
        return new StepResult(Check(step, codes, cancellation), _lastBlank);
    }

    /// <summary>A lone beam that has entered a zone stays blocked until it leaves, so the steps in between need not be tried.</summary>
    private Stretch? StretchFrom(ScanStep step, Obstacle obstacle, StepResult blank)
    {
        var zone = Solver.GateOf(step.Command.Path).Zones.FirstOrDefault(zone => zone.Name == obstacle.Zone);
        if (zone is not { MaxDb: <= SurelyBrokenDb } || step.Command.Beams is not [{ Kind: BeamKind.Pencil } or { IsConjugate: true }])
        {
            return null;
        }

        var shape = new ZoneShape(zone, Solver.Array.Mounting);
        return shape.Contains(AxisOf(step, beam: 0)) ? new Stretch(step.Command, shape, blank) : null;
    }

    private Reduction ReductionOf(BeamCommand command, ulong droppedNulls)
    {
        if (_reductions.Find(known => ReferenceEquals(known.Whole, command) && known.Blockage.DroppedNulls == droppedNulls) is { } found)
        {
            return found;
        }

        var steerer = _reductions.Count < MostReductions ? Solver.CreateSteerer() : TakeOldestSteerer();
        var blockage = Blockage.Dropping(command, droppedNulls);
        _reductions.Add(new Reduction(command, blockage, blockage.Reduced(command), steerer));
        return _reductions[^1];
    }

    private Steerer TakeOldestSteerer()
    {
        var oldest = _reductions[0];
        _reductions.RemoveAt(0);
        return oldest.Steerer;
    }

    /// <summary>Its place among all of the step's nulls. Where only several together are too much, it is the one nearest to a beam.</summary>
    private int NullInTheWay(ScanStep step, Blockage? dropped, Obstacle obstacle)
    {
        var nulls = step.Command.Nulls!;
        var kept = Enumerable.Range(0, nulls.Count).Where(index => dropped?.Drops(index) != true);
        return obstacle.Null is { } place ? kept.ElementAt(place) : kept.MinBy(index => GapDeg(step, nulls[index]));
    }

    /// <summary>Steps of one command that point into one zone.</summary>
    private sealed record Stretch(BeamCommand Command, ZoneShape Zone, StepResult Blank);

    /// <summary>A command without some of its nulls.</summary>
    private sealed record Reduction(BeamCommand Whole, Blockage Blockage, BeamCommand Reduced, Steerer Steerer);
}
