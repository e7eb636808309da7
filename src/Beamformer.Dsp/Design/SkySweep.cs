using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>Steers a command's first beam over the sky and across the band. Its other beams and its nulls are left out.</summary>
internal sealed class SkySweep
{
    private const double StepBetaA = 0.5;
    private const double ToleranceDeg = 1e-6;

    // An array has an element that faces lower than this, or else it is taken to be meant for the sky above the horizon.
    private const double FacingDownDeg = -60;

    // In products of an element's field and its drive: a few seconds' worth.
    private const double DefaultWork = 8e9;

    private static readonly double[] DefaultStepsDeg = [10, 15, 30];

    private readonly BeamSolver _solver;
    private readonly BeamCommand _command;
    private readonly double[] _frequenciesHz;
    private readonly double _minElevationDeg;
    private readonly int _thetaSteps;

    public SkySweep(BeamSolver solver, BeamCommand command, FrequencyBand band, AssessmentSettings settings)
    {
        var array = solver.Array;
        _solver = solver;
        _command = command;
        _minElevationDeg = settings.MinElevationDeg ?? (array.Normals.Min(ElevationDeg) < FacingDownDeg ? -90 : 0);
        var defaultCount = Math.Clamp(1 + (int)Math.Ceiling(array.BetaA(band.MaxHz - band.MinHz) / StepBetaA), 5, 13);
        _frequenciesHz =
            settings.Frequencies == 1 ? [command.FrequencyHz] : [.. band.Spread(settings.Frequencies ?? defaultCount).Distinct()];

        var workPerAim = _frequenciesHz.Sum(frequencyHz => 2.0 * array.Count * Math.Pow(array.BetaA(frequencyHz) + 20, 2));
        var stepDeg = settings.StepDeg ?? DefaultStepsDeg.FirstOrDefault(IsAffordable, DefaultStepsDeg[^1]);
        _thetaSteps = (int)Math.Round(180 / stepDeg);

        bool IsAffordable(double tryDeg) => workPerAim * (180 / tryDeg) * (360 / tryDeg) <= DefaultWork;
    }

    private double StepDeg => 180.0 / _thetaSteps;

    private Mounting Mounting => _solver.Array.Mounting;

    public SkyCoverage Run(Stage stage)
    {
        var cells = Enumerable
            .Range(0, _thetaSteps + 1)
            .Select(row => Ring(phiDeg => Direction.FromAngles(row * StepDeg, phiDeg)))
            .ToArray();

        // The edge of the sky is where a dome is worst, and may fall between the map's rows.
        var rim = _minElevationDeg > -90 ? Ring(azimuthDeg => Mounting.ToDirection(azimuthDeg, _minElevationDeg)) : [];
        Direction[] aims = [.. cells.SelectMany(row => row).Where(IsInSky).Concat(rim).Distinct()];
        double[][] byFrequency =
        [
            .. _frequenciesHz.Select((frequencyHz, index) => DirectivitiesDbi(frequencyHz, aims, stage.Step(index, _frequenciesHz.Length))),
        ];

        var worstByAim = aims.Index().ToDictionary(aim => aim.Item, aim => byFrequency.Min(levelsDbi => levelsDbi[aim.Index]));
        var (worstAim, worstDbi) = worstByAim.MinBy(entry => entry.Value);
        return new SkyCoverage
        {
            MinElevationDeg = _minElevationDeg,
            WorstDbi = worstDbi,
            WorstFrequencyHz = _frequenciesHz[Array.FindIndex(byFrequency, levelsDbi => levelsDbi.Contains(worstDbi))],
            WorstThetaDeg = Levels.Rounded(worstAim.ThetaDeg),
            WorstPhiDeg = Levels.Rounded(worstAim.PhiDeg),
            StepDeg = StepDeg,
            MapDbi = [.. cells.Select(row => Array.ConvertAll(row, cell => IsInSky(cell) ? worstByAim[cell] : (double?)null))],
            FrequenciesHz = _frequenciesHz,
            WorstByFrequencyDbi = [.. byFrequency.Select(levelsDbi => levelsDbi.Min())],
            BestByFrequencyDbi = [.. byFrequency.Select(levelsDbi => levelsDbi.Max())],
        };
    }

    private Direction[] Ring(Func<double, Direction> at) =>
        [.. Enumerable.Range(0, 2 * _thetaSteps).Select(column => at(column * StepDeg))];

    private double ElevationDeg(Direction direction) => Mounting.ToAzimuthElevation(direction).ElevationDeg;

    private bool IsInSky(Direction direction) => ElevationDeg(direction) >= _minElevationDeg - ToleranceDeg;

    private double[] DirectivitiesDbi(double frequencyHz, Direction[] aims, Stage stage)
    {
        var chunks = aims.Chunk(Math.Max(1, FieldBatch.MaxDrives / _solver.Array.Count)).ToArray();
        return [.. chunks.SelectMany((chunk, index) => OfChunk(frequencyHz, chunk, stage.Step(index, chunks.Length)))];
    }

    /// <summary>A command that names no polarisation may get another at each aim, and each is judged in its own.</summary>
    private double[] OfChunk(double frequencyHz, Direction[] aims, Stage stage)
    {
        var solving = stage.Part(0, 0.5);
        var solved = new List<(int Index, BeamSolution Solution)>();
        foreach (var (index, aim) in aims.Index())
        {
            solving.Reached((double)index / aims.Length);
            if (Solve(frequencyHz, aim, stage.Cancellation) is { } solution)
            {
                solved.Add((index, solution));
            }
        }

        var levelsDbi = Enumerable.Repeat(Levels.FloorDb, aims.Length).ToArray();
        var groups = solved.GroupBy(beam => beam.Solution.Command.Polarization).ToArray();
        foreach (var (turn, group) in groups.Index())
        {
            var found = OfAlike([.. group.Select(beam => beam.Solution)], stage.Part(0.5, 1).Step(turn, groups.Length));
            foreach (var (beam, levelDbi) in group.Zip(found))
            {
                levelsDbi[beam.Index] = levelDbi;
            }
        }

        return levelsDbi;
    }

    /// <summary>Takes beams of one kind, frequency and polarisation.</summary>
    private IEnumerable<double> OfAlike(BeamSolution[] solutions, Stage stage)
    {
        var command = solutions[0].Command;
        var batch = new FieldBatch(_solver.Array, command.FrequencyHz, command.Polarization ?? default);
        foreach (var solution in solutions.Cancellable(stage.Cancellation))
        {
            batch.Add(_solver.DrivesOf(solution.Codes, command.FrequencyHz));
        }

        // A difference beam or a phase mode may have a null on its axis, so its peak counts, wherever that is.
        var everywhere = LobeGrid.For(_solver.Array, command.FrequencyHz).Points.Select(point => point.Direction);
        var peaks = solutions[0].Aims.IsEmpty
            ? batch.HighestPowers([.. everywhere], stage.Part(0, 0.3))
            : [.. solutions.Cancellable(stage.Cancellation).Select((solution, set) => batch.PowerOf(set, solution.Aims[0]))];
        var means = batch.MeanPowers(stage.Part(0.3, 1));
        return peaks.Zip(means, (peak, mean) => Levels.Rounded(Levels.RatioDb(peak, mean)));
    }

    /// <summary>Null where no element radiates, as behind a panel.</summary>
    private BeamSolution? Solve(double frequencyHz, Direction aim, CancellationToken cancellation)
    {
        var beam = Aim.FromAngles(aim.ThetaDeg, aim.PhiDeg).Turn(_command.Beams[0]);
        try
        {
            return _solver.SolveCancellably(_command with { FrequencyHz = frequencyHz, Beams = [beam], Nulls = null }, cancellation);
        }
        catch (InvalidInputException refusal) when (refusal.Place == "beams")
        {
            return null;
        }
    }
}
