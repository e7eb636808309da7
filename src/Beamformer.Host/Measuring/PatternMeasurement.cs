using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Host.Measuring;

/// <summary>A cut through a beam, measured beside its prediction.</summary>
internal sealed class PatternMeasurement : IMeasurement
{
    private const double NotableMisfitDb = 3;
    private const string MisfitWarning =
        "The main lobe is more than 3 dB RMS from its prediction. Check the calibration, the positioner's signs and offsets, "
        + "and that the instrument sweeps afresh for each reading.";

    private readonly BeamSolver _solver;
    private readonly PatternRequest _request;
    private readonly BeamSolution _beam;
    private readonly List<Complex> _readings = [];
    private readonly List<double> _predicted = [];
    private CutPath _path;
    private volatile MeasuredPattern? _result;

    public PatternMeasurement(BeamSolver solver, PatternRequest request, bool canMoveProbe, CancellationToken cancellation)
    {
        _solver = solver.For(request.Command.Path);
        _request = request;
        _beam = InvalidInputException.Within("command", () => solver.SolveCancellably(request.Command, cancellation));
        Require.That(
            canMoveProbe || request.Probe is not null,
            "probe",
            "nothing can move the probe; give its position, and the beam is swept past it, or give a positioner."
        );
        var mounting = solver.Array.Mounting;
        var centre = request.Probe?.Validated(solver.Array).Direction ?? Aim.Of(_beam.Beams[0]).ToDirection(mounting);
        _path = CutPath.Of(request, centre, mounting);
    }

    public string Kind => "pattern";

    public int Total => _path.OffsetsDeg.Length;

    public MeasurementReport Describe(MeasurementReport report) =>
        _result is { } result && MisfitDb(result) > NotableMisfitDb
            ? report with
            {
                Pattern = result,
                Warnings = [.. report.Warnings ?? [], MisfitWarning],
            }
            : report with
            {
                Pattern = _result,
            };

    public IReadOnlyList<string> FitTo(Reach reach)
    {
        if (_request.Probe is { } fixedProbe)
        {
            reach.RequireReached(fixedProbe, "pattern.probe");
            return [];
        }

        (_path, var warnings) = InvalidInputException.Within("pattern", () => _path.Within(reach, _request));
        return warnings;
    }

    public async Task RunAsync(Bench bench)
    {
        // A cut that stops early is drawn against this too, or its last sidelobe would pass for the peak.
        var centreBeam = _request.Probe is null ? _beam : await bench.SolveAsync(Turned(_path.Centre));
        var atCentre = Predict(centreBeam, _request.Probe ?? ProbeAt(0));
        try
        {
            await MeasureAsync(bench);
        }
        catch (Exception error) when (error is not UntrustedReadingsException && _readings.Count > 0)
        {
            _result = Result(bench, atCentre);
            throw;
        }

        _result = Result(bench, atCentre);
        Require.That(_result is not null, "", "the instrument reads nothing at all; check the cables and the path.");
    }

    /// <summary>Where either curve is within 10 dB of the peak.</summary>
    private static double MisfitDb(MeasuredPattern cut)
    {
        var strong = cut.MeasuredDb.Zip(cut.PredictedDb).Where(point => Math.Max(point.First, point.Second) > -10);
        return Math.Sqrt(strong.Select(point => Math.Pow(point.First - point.Second, 2)).DefaultIfEmpty().Average());
    }

    private static double[] InDb(IEnumerable<double> values, double factor) =>
        [.. values.Select(value => Math.Round(Units.FlooredDb(factor * value), 2))];

    private async Task MeasureAsync(Bench bench)
    {
        if (_request.Probe is { } fixedProbe)
        {
            await bench.PlaceProbeAsync(fixedProbe, _beam.Command.Polarization);
        }

        foreach (var offsetDeg in _path.OffsetsDeg)
        {
            var (beam, probe) = await ArrangeAsync(bench, offsetDeg);
            _readings.Add(await bench.ReadAsync(beam));
            _predicted.Add(Predict(beam, probe));
        }
    }

    /// <summary>Of the readings so far. Null if they are all nothing.</summary>
    private MeasuredPattern? Result(Bench bench, double atCentre)
    {
        var measured = _readings.ConvertAll(Complex.Abs);
        var peak = Math.Max(_predicted.Max(), atCentre);
        var scale = _predicted.Sum(value => value * value) / _predicted.Zip(measured, (a, b) => a * b).Sum();
        if (!double.IsFinite(scale))
        {
            return null;
        }

        var predictedDb = InDb(_predicted, 1 / peak);
        VariationCheck.RequireFollows(_readings, predictedDb, bench.MeasuresPhase);
        return new MeasuredPattern(
            _beam.Command.FrequencyHz,
            _path.Cut,
            _path.OffsetsDeg[..measured.Count],
            InDb(measured, scale / peak),
            predictedDb
        );
    }

    /// <summary>
    /// Puts the probe this far from the beam's axis: by turning the beam if the probe is fixed, and else by moving the probe.
    /// </summary>
    private async Task<(BeamSolution Beam, ProbePosition Probe)> ArrangeAsync(Bench bench, double offsetDeg)
    {
        if (_request.Probe is { } fixedProbe)
        {
            return (await bench.SolveAsync(Turned(_path.At(-offsetDeg))), fixedProbe);
        }

        var probe = ProbeAt(offsetDeg);
        await bench.PlaceProbeAsync(probe, _beam.Command.Polarization);
        return (_beam, probe);
    }

    private ProbePosition ProbeAt(double offsetDeg)
    {
        var direction = _path.At(offsetDeg);
        return new ProbePosition(direction.ThetaDeg, direction.PhiDeg);
    }

    private double Predict(BeamSolution beam, ProbePosition probe)
    {
        var frequencyHz = beam.Command.FrequencyHz;
        var response = probe.Response(_solver.Array, frequencyHz, beam.Command.Polarization ?? default);
        return response.Apply(_solver.DrivesOf(beam.Codes, frequencyHz)).Magnitude;
    }

    /// <summary>Nulls are fixed in space, so a beam that is swept goes without them.</summary>
    private BeamCommand Turned(Direction to) =>
        _beam.Command with
        {
            Nulls = null,
            Beams = [Aim.FromAngles(to.ThetaDeg, to.PhiDeg).Turn(_beam.Beams[0]), .. _beam.Beams.Skip(1)],
        };
}
