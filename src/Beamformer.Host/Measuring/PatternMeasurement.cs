using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Measuring;

/// <summary>A cut through a beam, measured beside its prediction.</summary>
internal sealed class PatternMeasurement : IMeasurement
{
    private readonly BeamSolver _solver;
    private readonly PatternRequest _request;
    private readonly BeamSolution _beam;
    private readonly double[] _offsetsDeg;
    private volatile MeasuredPattern? _result;

    public PatternMeasurement(BeamSolver solver, PatternRequest request, bool canMoveProbe, CancellationToken cancellation)
    {
        _solver = solver;
        _request = request;
        _beam = InvalidInputException.Within("command", () => solver.SolveCancellably(request.Command, cancellation));
        Require.That(
            canMoveProbe || request.Probe is not null,
            "probe",
            "nothing can move the probe; give its position, and the beam is swept past it, or give a positioner."
        );
        request.Probe?.Validated(solver.Array);
        var steps = (int)(Require.InRange(request.SpanDeg, 1, 360, "spanDeg") / 2 / Require.InRange(request.StepDeg, 0.05, 90, "stepDeg"));
        _offsetsDeg = [.. Enumerable.Range(-steps, (2 * steps) + 1).Select(step => step * request.StepDeg)];
    }

    public string Kind => "pattern";

    public int Total => _offsetsDeg.Length;

    public MeasurementReport Describe(MeasurementReport report) => report with { Pattern = _result };

    public async Task RunAsync(Bench bench)
    {
        List<double> measured = [];
        List<double> predicted = [];
        if (_request.Probe is { } fixedProbe)
        {
            await bench.PlaceProbeAsync(fixedProbe);
        }

        foreach (var offsetDeg in _offsetsDeg)
        {
            var (beam, probe) = await ArrangeAsync(bench, offsetDeg);
            measured.Add(Complex.Abs(await bench.ReadAsync(beam)));
            predicted.Add(Predict(beam, probe));
        }

        var peak = predicted.Max();
        var scale = predicted.Sum(value => value * value) / predicted.Zip(measured, (a, b) => a * b).Sum();
        Require.That(double.IsFinite(scale), "", "the instrument reads nothing at all; check the cables and the path.");
        _result = new MeasuredPattern(
            _beam.Command.FrequencyHz,
            _request.Cut,
            _offsetsDeg,
            InDb(measured, scale / peak),
            InDb(predicted, 1 / peak)
        );
    }

    private static double[] InDb(List<double> values, double factor) =>
        [.. values.Select(value => Math.Round(Units.FlooredDb(factor * value), 2))];

    /// <summary>
    /// Puts the probe this far from the beam's axis: by turning the beam if the probe is fixed, and else by moving the probe.
    /// </summary>
    private async Task<(BeamSolution Beam, ProbePosition Probe)> ArrangeAsync(Bench bench, double offsetDeg)
    {
        var headingDeg = _request.Cut == PatternCut.Theta ? 0 : 90;
        if (_request.Probe is { } fixedProbe)
        {
            return (await bench.SolveAsync(Turned(fixedProbe.Direction.Moved(-offsetDeg, headingDeg))), fixedProbe);
        }

        var direction = Aim.Of(_beam.Beams[0]).ToDirection(_solver.Array.Mounting).Moved(offsetDeg, headingDeg);
        var probe = new ProbePosition(direction.ThetaDeg, direction.PhiDeg);
        await bench.PlaceProbeAsync(probe);
        return (_beam, probe);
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
