using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Views;

namespace Beamformer.Host.Measuring;

/// <summary>
/// Locates sources with the array's single output: a receiving beam visits the whole sphere, and then closes in on each peak.
/// </summary>
internal sealed class SourceSearch : IMeasurement
{
    private const int MaxSources = 8;
    private const int Rounds = 4;

    private readonly BeamSolver _solver;
    private readonly LocateRequest _request;
    private readonly double _widthDeg;
    private readonly double _leastContrastDb;
    private readonly FieldOfView _view;
    private readonly Direction[] _grid;
    private volatile Findings? _result;

    public SourceSearch(BeamSolver solver, LocateRequest request)
    {
        _solver = solver.For(SignalPath.Receive);
        _request = request;
        Require.InRange(request.Sources, 1, MaxSources, "sources");
        request.SimulatedSource?.Validated(solver.Array);
        var axis = _solver.Array.Normals[_solver.Array.LiveElements.First()];
        var figures = solver.Solve(CommandAt(axis)).Field().Figures([axis]);
        _widthDeg = Math.Min(60, figures.BeamwidthDeg ?? 60);

        // A lone source stands the beam's directivity above the sphere's mean. Noise, or a scrambled array, stays under about half of that.
        _leastContrastDb = Math.Min((figures.DirectivityDbi / 2) + 1, figures.DirectivityDbi - (10 * Math.Log10(1.5 * request.Sources)));

        // Points about three quarters of a beamwidth apart lose under 3 dB between them.
        var subdivisions = Math.Clamp((int)Math.Ceiling(69 / (0.75 * _widthDeg)), 2, Limits.MaxSubdivisions);
        _view = new FieldOfView(_solver.Array.Layout);
        _grid = [.. GeodesicSphere.Directions(subdivisions).Where(_view.Contains)];
    }

    public string Kind => "locate";

    public int Total => _grid.Length + (_request.Sources * Rounds * 5);

    public MeasurementReport Describe(MeasurementReport report) =>
        _result is { } found
            ? report with
            {
                FrequencyHz = _request.FrequencyHz,
                Sources = found.Sources,
                Samples = found.Samples,
            }
            : report;

    public async Task RunAsync(Bench bench)
    {
        // Readings are of beams with weights of one norm. Otherwise a panel's would grow towards its horizon, where it hears least.
        async Task<double> HearDbAsync(Direction at)
        {
            var beam = await bench.SolveAsync(CommandAt(at));

            // Away from the source, a power meter may rightly stay at its floor.
            var reading = bench.MeasuresPhase
                ? await bench.ReadVaryingAsync([.. beam.Codes], _request.FrequencyHz, SignalPath.Receive, beam)
                : await bench.ReadAsync(beam);
            var norm = Math.Sqrt(beam.Weights.Sum(weight => weight.Power()));
            return Units.FlooredDb(beam.FullDriveWeight / norm * reading.Magnitude);
        }

        if (_request.SimulatedSource is { } source)
        {
            await bench.PlaceProbeAsync(source, _request.Polarization);
        }

        var samples = new List<(Direction At, double Db)>();
        foreach (var direction in _grid)
        {
            samples.Add((direction, await HearDbAsync(direction)));
        }

        var peaks = new List<(Direction At, double Db)>();
        foreach (
            var (start, _) in samples
                .OrderByDescending(sample => sample.Db)
                .Where(sample => !samples.Any(other => other.Db > sample.Db && other.At.AngleToDeg(sample.At) < _widthDeg))
                .Take(_request.Sources)
        )
        {
            peaks.Add(await RefineAsync(start, HearDbAsync));
        }

        var topDb = peaks.Max(peak => peak.Db);
        var contrastDb = -10 * Math.Log10(samples.Average(sample => Math.Pow(10, (sample.Db - topDb) / 10)));
        Require.That(
            contrastDb >= _leastContrastDb,
            "",
            $"No source stands out: the strongest direction is {contrastDb:0.0} dB over the mean, and a source needs {_leastContrastDb:0.0} dB. "
                + "Check that the array is calibrated, that the source is on at this frequency, and the instrument's cable."
        );
        _result = new Findings(
            [.. peaks.OrderByDescending(peak => peak.Db).Select(peak => Heard(peak.At, peak.Db - topDb))],
            [.. samples.Select(sample => Heard(sample.At, sample.Db - topDb))]
        );
    }

    /// <summary>A main lobe is a parabola in decibels. Readings on its slopes, where noise moves it least, give its top.</summary>
    private async Task<(Direction At, double Db)> RefineAsync(Direction centre, Func<Direction, Task<double>> hearDbAsync)
    {
        var (reachDeg, centreDb) = (0.35 * _widthDeg, 0.0);
        for (var round = 0; round < Rounds; round++)
        {
            centreDb = await hearDbAsync(centre);
            var movesDeg = new double[2];
            for (var axis = 0; axis < 2; axis++)
            {
                double ahead = await hearDbAsync(Moved(centre, reachDeg, 90 * axis)),
                    behind = await hearDbAsync(Moved(centre, -reachDeg, 90 * axis));
                movesDeg[axis] = reachDeg * Math.Clamp((ahead - behind) / (2 * Math.Max((2 * centreDb) - ahead - behind, 0.1)), -1, 1);
            }

            centre = Moved(centre, double.Hypot(movesDeg[0], movesDeg[1]), double.RadiansToDegrees(Math.Atan2(movesDeg[1], movesDeg[0])));
        }

        return (centre, centreDb);
    }

    /// <summary>Stops short where the array's view ends, since no beam can be made beyond.</summary>
    private Direction Moved(Direction from, double angleDeg, double headingDeg)
    {
        const int Parts = 8;
        var stops = Enumerable.Range(0, Parts).Select(part => from.Moved(angleDeg * (Parts - part) / Parts, headingDeg));
        return stops.FirstOrDefault(_view.Contains, from);
    }

    private BeamCommand CommandAt(Direction at) =>
        new()
        {
            FrequencyHz = _request.FrequencyHz,
            Path = SignalPath.Receive,
            Polarization = _request.Polarization ?? (_solver.Array.IsPolarised ? Polarization.Theta : null),
            Beams =
            [
                new Beam
                {
                    Kind = BeamKind.MaxGain,
                    ThetaDeg = at.ThetaDeg,
                    PhiDeg = at.PhiDeg,
                },
            ],
        };

    private SourceView Heard(Direction at, double powerDb)
    {
        var (azimuthDeg, elevationDeg) = _solver.Array.Mounting.ToAzimuthElevation(at);
        return new SourceView(at.ThetaDeg, at.PhiDeg, azimuthDeg, elevationDeg, Math.Round(powerDb, 2));
    }

    private sealed record Findings(SourceView[] Sources, SourceView[] Samples);
}
