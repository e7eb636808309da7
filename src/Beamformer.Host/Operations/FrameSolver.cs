using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Operations;

/// <summary>A command's frame. With every beam blanked, it has no solution.</summary>
internal sealed record SolvedFrame(BeamSolution? Beam, ZonePass Pass, Blanking? Blanking = null);

/// <summary>Solves a command with the standing nulls and without its blanked beams, and checks it against the keep-out zones.</summary>
internal sealed class FrameSolver(ArraySetup setup, BeamCommand command, CancellationToken cancellation)
{
    private readonly BeamCommand _whole = setup.WithStandingNulls(command);

    /// <summary>Leaves out <paramref name="blanked"/>, of which <paramref name="waiting"/> are some, and refuses the rest if blocked.</summary>
    public SolvedFrame Without(IReadOnlyList<BlankedBeam> blanked, IReadOnlyList<BlankedBeam> waiting)
    {
        if (blanked.Count == 0)
        {
            return Solve(_whole);
        }

        CommandValidation.Check(_whole, setup.Array, cancellation);
        Beam[] lit = [.. NumbersBut(blanked).Select(number => _whole.Beams[number - 1])];
        var frame = lit.Length == 0 ? new SolvedFrame(null, default) : Solve(_whole with { Beams = lit });
        return frame with { Blanking = new Blanking(_whole, [.. blanked.OrderBy(beam => beam.Beam)], waiting) };
    }

    /// <summary>
    /// The frame after a tracker has turned beam <paramref name="turned"/>, counted from 1. It blanks what cannot be made, since refusing
    /// would leave the beam on where its target no longer is.
    /// </summary>
    public SolvedFrame AfterTurn(int turned, IReadOnlyList<BlankedBeam> waiting)
    {
        BlankedBeam[] others = [.. waiting.Where(beam => beam.Beam != turned)];
        if (Try(() => Without(others, others), out var cause) is { } whole)
        {
            return whole;
        }

        BlankedBeam[] withTurned = [.. others, new BlankedBeam(turned, cause)];
        if (Try(() => Without(withTurned, withTurned), out _) is { } rest)
        {
            return rest;
        }

        // Another beam is at fault too, as after a scan's blanked step.
        List<BlankedBeam> blanked = [.. others];
        foreach (var number in NumbersBut(others))
        {
            if (Try(() => Solve(_whole with { Beams = [_whole.Beams[number - 1]] }), out var ownCause) is null)
            {
                blanked.Add(new BlankedBeam(number, ownCause));
            }
        }

        return Try(() => Without(blanked, others), out var sharedCause)
            ?? Without([.. blanked, .. NumbersBut(blanked).Select(number => new BlankedBeam(number, sharedCause))], others);
    }

    private IEnumerable<int> NumbersBut(IEnumerable<BlankedBeam> blanked) =>
        Enumerable.Range(1, _whole.Beams.Count).Except(blanked.Select(beam => beam.Beam));

    private SolvedFrame Solve(BeamCommand lit)
    {
        var beam = setup.Solver.SolveCancellably(lit, cancellation);
        return new SolvedFrame(beam, ZonePass.Check(setup.Solver, beam, cancellation));
    }

    private SolvedFrame? Try(Func<SolvedFrame> solve, out string cause)
    {
        try
        {
            cause = "";
            return solve();
        }
        catch (InvalidInputException error)
        {
            cause = error.Obstacle is { } obstacle
                ? Blockage.CauseOf(obstacle, _whole)
                : $"the array's own limits ({error.Problem.TrimEnd('.')})";
            return null;
        }
    }
}
