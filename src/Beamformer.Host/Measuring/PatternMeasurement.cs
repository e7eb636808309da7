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

    public PatternMeasurement(BeamSolver solver, PatternRequest request, bool canMoveProbe)
    {
        (_solver, _request, _beam) = (solver, request, InvalidInputException.Within("command", () => solver.Solve(request.Command)));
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

    public async Task<Func<MeasurementReport, MeasurementReport>> RunAsync(Bench bench)
    {
        var (measured, predicted) = (new List<double>(), new List<double>());
        var (axis, headingDeg) = (Aim.Of(_beam.Beams[0]).ToDirection(_solver.Array.Mounting), _request.Cut == PatternCut.Theta ? 0 : 90);
        await (_request.Probe is null ? Task.CompletedTask : bench.PlaceProbeAsync(_request.Probe));
        foreach (var offsetDeg in _offsetsDeg)
        {
            var (beam, probe) = _request.Probe is null
                ? (_beam, At(axis.Moved(offsetDeg, headingDeg)))
                : (Turned(_request.Probe.Direction.Moved(-offsetDeg, headingDeg)), _request.Probe);
            await (_request.Probe is null ? bench.PlaceProbeAsync(probe) : Task.CompletedTask);
            measured.Add(Complex.Abs(await bench.ReadAsync(beam)));
            var frequencyHz = beam.Command.FrequencyHz;
            predicted.Add(
                probe
                    .Response(_solver.Array, frequencyHz, beam.Command.Polarization ?? default)
                    .Apply(_solver.DrivesOf(beam.Codes, frequencyHz))
                    .Magnitude
            );
        }

        var (peak, scale) = (predicted.Max(), predicted.Sum(value => value * value) / predicted.Zip(measured, (a, b) => a * b).Sum());
        Require.That(double.IsFinite(scale), "", "the instrument reads nothing at all; check the cables and the path.");
        double[] Db(List<double> values, double factor) =>
            [.. values.Select(value => Math.Round(Units.FlooredDb(factor * value / peak), 2))];

        return report =>
            report with
            {
                Pattern = new MeasuredPattern(_beam.Command.FrequencyHz, _request.Cut, _offsetsDeg, Db(measured, scale), Db(predicted, 1)),
            };
    }

    private static ProbePosition At(Direction direction) => new(direction.ThetaDeg, direction.PhiDeg);

    /// <summary>Nulls are fixed in space, so a beam that is swept goes without them.</summary>
    private BeamSolution Turned(Direction to) =>
        _solver.Solve(
            _beam.Command with
            {
                Nulls = null,
                Beams = [Aim.FromAngles(to.ThetaDeg, to.PhiDeg).Turn(_beam.Beams[0]), .. _beam.Beams.Skip(1)],
            }
        );
}
