using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>Says what any array will do over its sky and band, what its bits cost, and how many such arrays will work once built.</summary>
public static class ArrayAssessor
{
    // On no axis of symmetry, where whole rings of elements would share one rounding error.
    private const double TypicalThetaDeg = 35;
    private const double TypicalPhiDeg = 20;

    private const double SidelobeAllowanceDb = 3;
    private const double LeastNullOffsetDeg = 60;

    // In products of an element's field and its drive: a few seconds' worth.
    private const double DefaultTrialsWork = 1e10;

    /// <summary>Assesses an array. The same settings always give the same result.</summary>
    /// <param name="solver">The antennas and their channels. It is not slowed, since the work is done on a copy.</param>
    /// <param name="settings">The beam, the sky and the errors.</param>
    /// <param name="progress">Is called on the working thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">A setting is out of range, or the array cannot make the beam.</exception>
    public static Assessment Assess(
        BeamSolver solver,
        AssessmentSettings? settings = null,
        Action<DesignProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new AssessmentSettings();
        settings.Validate();
        var job = new Stage("Solving the beam", 0, 1, progress, cancellation);
        job.Reached(0);

        // The copy has fits of its own, so it neither waits for a live array's nor pushes them out.
        var command = CommandOf(solver.Array, settings);
        var hasZones = solver.GateOf(command.Path).Zones.Count > 0;
        solver = solver.For(command.Path).WithDisabled(solver.Array.Disabled).WithKeepOut([]);
        var array = solver.Array;
        var solution = solver.SolveCancellably(command, cancellation);
        var band = command.HoldLevel ?? array.Band ?? new FrequencyBand(command.FrequencyHz, command.FrequencyHz);
        Require.That(
            array.RadiusWavelengths(band.MaxHz) <= Limits.MaxPatternRadiusWavelengths,
            "",
            $"the radius is over {Limits.MaxPatternRadiusWavelengths} wavelengths at the top of the band, which is too large for whole patterns; narrow the band."
        );

        var judge = new BeamJudge(solution);
        var coverage = new SkySweep(solver, command, band, settings).Run(job.Part(0.02, 0.6, "Steering over the sky and the band"));
        var bits = new BitCosts(solver, solution, judge, job.Part(0.6, 0.65, "Rounding to fewer bits"));

        List<string> warnings = [.. solution.Warnings];
        if (hasZones)
        {
            warnings.Add("The keep-out zones are left out of this assessment. Beams near them will be weaker, and those in them refused.");
        }

        if (coverage.WorstDbi <= Levels.FloorDb)
        {
            warnings.Add("Towards some of this sky the array radiates nothing. Raise the lowest elevation to judge the rest.");
        }

        var nulled = command.Nulls is { Count: > 0 } ? solution : WithTrialNull(solver, command, judge.Figures, warnings, cancellation);
        var trials = settings.Trials ?? 10 * (int)Math.Clamp(DefaultTrialsWork / judge.WorkPerVerdict / 10, 5, 100);
        var limitDb = settings.SidelobeLimitDb ?? DefaultLimitDb(bits.OwnParts.SidelobeDb);
        double[] deadPercents = settings.DeadPercent > 0 ? [0, settings.DeadPercent] : [0];
        var drawing = job.Part(0.65, 1, $"Drawing {trials} arrays with errors");
        YieldEstimate[] yields =
        [
            .. from dead in deadPercents.Index()
            let errors = new ErrorTrials(solver, settings with { DeadPercent = dead.Item, SidelobeLimitDb = limitDb }, trials)
            select errors.Run(solution, judge, bits.OwnParts, nulled, drawing.Step(dead.Index, deadPercents.Length)),
        ];
        drawing.Reached(1);

        return new Assessment(solution.Command with { Beams = solution.Beams }, coverage)
        {
            Elements = array.LiveElements.Count(),
            RadiusM = array.RadiusM,
            Spacing = ElementSpacing.Of([.. array.LiveElements.Select(element => array.PositionsM[element])], band, cancellation),
            OwnParts = bits.OwnParts,
            Unquantised = bits.Unquantised,
            PhaseBits = bits.Phase,
            AttenuatorBits = bits.Attenuator,
            Trials = trials,
            SidelobeLimitDb = limitDb,
            Yields = yields,
            Warnings = warnings,
        };
    }

    private static BeamCommand CommandOf(AntennaArray array, AssessmentSettings settings)
    {
        var command = settings.Command ?? new BeamCommand { FrequencyHz = MiddleHz(array), Beams = [settings.Beam ?? new Beam()] };
        return
            command.Beams is [{ ThetaDeg: null, PhiDeg: null, AzimuthDeg: null, ElevationDeg: null } unaimed]
            && command.Nulls is not [_, ..]
            ? command with
            {
                Beams = [Aim.FromAngles(TypicalThetaDeg, TypicalPhiDeg).Turn(unaimed)],
            }
            : command;
    }

    private static double MiddleHz(AntennaArray array) =>
        array.Band is { } band
            ? band.MiddleHz
            : throw new InvalidInputException("command", "the array has no band, so a frequency is needed; give a command.");

    private static double? DefaultLimitDb(double? sidelobeDb) =>
        sidelobeDb is { } levelDb ? Math.Min(0, Math.Ceiling(levelDb + SidelobeAllowanceDb)) : null;

    /// <summary>The command with one null clear of its main lobe, on the side of +z, where any dome or panel radiates.</summary>
    private static BeamSolution? WithTrialNull(
        BeamSolver solver,
        BeamCommand command,
        BeamFigures figures,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        var offsetDeg = Math.Clamp(2 * (figures.BeamwidthDeg ?? 90), LeastNullOffsetDeg, 180);
        var direction = figures.Peak.Moved(offsetDeg, headingDeg: 180);
        var wanted = new PatternNull { ThetaDeg = Math.Round(direction.ThetaDeg), PhiDeg = Math.Round(direction.PhiDeg) };
        try
        {
            return solver.SolveCancellably(command with { Nulls = [wanted] }, cancellation);
        }
        catch (InvalidInputException refusal)
        {
            warnings.Add($"No null depth is given, since a null beside the beam was refused: {refusal.Problem}");
            return null;
        }
    }
}
