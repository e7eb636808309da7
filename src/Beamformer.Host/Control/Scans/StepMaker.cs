using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Control.Scans;

/// <summary>What goes with a step's codes to the control thread.</summary>
internal readonly record struct StepResult(ZonePass Pass, Blockage? Blockage = null, PhaseJump? Jump = null);

/// <summary>Makes a step's codes, checks them against the keep-out zones, and deals with what blocks it. For one thread at a time.</summary>
internal sealed class StepMaker(ArraySetup setup, WhenBlocked whenBlocked)
{
    private readonly Steerer _steerer = setup.Solver.CreateSteerer();

    public BeamSolver Solver => setup.Solver;

    public bool Refuses => whenBlocked == WhenBlocked.Refuse;

    /// <exception cref="InvalidInputException">The step cannot be made, or it is blocked and the scan refuses such steps.</exception>
    public StepResult Make(ScanStep step, Span<ChannelCodes> codes, CancellationToken cancellation)
    {
        _steerer.Cancellation = cancellation;
        Blockage? dropped = null;
        while (true)
        {
            var tried = dropped is null ? step : step with { Command = dropped.Reduced(step.Command) };
            try
            {
                tried.Steer(_steerer, codes);
                return new StepResult(tried.Check(Solver, codes, cancellation), dropped);
            }
            catch (InvalidInputException error) when (!Refuses && error.Obstacle is { } obstacle)
            {
                if (whenBlocked == WhenBlocked.Blank || obstacle.Zone is not null || tried.Command.Nulls is not { Count: > 0 })
                {
                    setup.Wiring.SafeCodes.CopyTo(codes);
                    var blank = new Blockage(IsBlank: true, Blockage.CauseOf(obstacle, tried.Command));
                    return new StepResult(step.Check(Solver, codes, cancellation), blank);
                }

                dropped = Blockage.Dropping(step.Command, (dropped?.DroppedNulls ?? 0) | (1UL << NullInTheWay(step, dropped, obstacle)));
            }
        }
    }

    /// <summary>The angle from a null's edge to the nearest beam's axis.</summary>
    public double GapDeg(ScanStep step, PatternNull wanted)
    {
        var mounting = Solver.Array.Mounting;
        var centre = Aim.Of(wanted).ToDirection(mounting);
        var nearestDeg = double.PositiveInfinity;
        for (var beam = 0; beam < step.Command.Beams.Count; beam++)
        {
            nearestDeg = Math.Min(nearestDeg, step.PointingOf(beam).Aim.ToDirection(mounting).AngleToDeg(centre));
        }

        return nearestDeg - ((wanted.WidthDeg ?? 0) / 2);
    }

    /// <summary>Its place among all of the step's nulls. Where only several together are too much, it is the one nearest to a beam.</summary>
    private int NullInTheWay(ScanStep step, Blockage? dropped, Obstacle obstacle)
    {
        var nulls = step.Command.Nulls!;
        var kept = Enumerable.Range(0, nulls.Count).Where(index => dropped?.Drops(index) != true);
        return obstacle.Null is { } place ? kept.ElementAt(place) : kept.MinBy(index => GapDeg(step, nulls[index]));
    }
}
