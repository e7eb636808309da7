using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

internal sealed record BandCurve(string Compensation, bool Retuned, double?[] LevelDb, double?[] PhaseDeg, double?[] BeamwidthDeg);

/// <summary>Huang and Tan's claim, worked out from the codes: what each compensation does to a beam across the band.</summary>
internal sealed record BandView(long Sequence, double FrequencyHz, double[] FrequenciesHz, IReadOnlyList<BandCurve> Curves)
{
    public static BandView Of(long sequence, BeamSolution solution, BeamSolver solver, FrequencyBand band, CancellationToken cancellation)
    {
        var frequencies = band.Spread(
            band.MinHz == band.MaxHz ? 1
            : GeneralSynthesis.Fits(solver.For(solution.Command.Path).Array, solution.Command with { Compensation = Compensation.Exact })
                ? 5
            : solver.Array.Count > 2000 ? 11
            : 21
        );
        var peak = solution.Field().Figures(solution.Aims).Peak;
        var present = solution.Command with { Beams = solution.Beams, HoldLevel = null, Nulls = null, BandwidthHz = null };
        var conventional = present with
        {
            Beams =
            [
                new Beam
                {
                    Kind = BeamKind.MaxGain,
                    ThetaDeg = peak.ThetaDeg,
                    PhiDeg = peak.PhiDeg,
                },
            ],
        };
        var commands = Enum.GetValues<Compensation>()
            .Select(kind => (Name: JsonFormat.NameOf(kind), Command: present with { Compensation = kind }))
            .Append((JsonFormat.NameOf(BeamKind.MaxGain), conventional));

        var curves = new List<BandCurve>();
        foreach (var (name, command) in commands)
        {
            var held = new Lazy<BeamSolution>(() => solver.SolveCancellably(command, cancellation));
            curves.Add(
                Curve(name, true, frequencyHz =>
                    solver.SolveCancellably(command with { FrequencyHz = frequencyHz, HoldLevel = band }, cancellation).Field()
                )
            );
            curves.Add(Curve(name, false, frequencyHz => held.Value.FieldAt(frequencyHz)));
        }

        return new BandView(sequence, present.FrequencyHz, frequencies, curves);

        BandCurve Curve(string name, bool retuned, Func<double, FarField> fieldAt)
        {
            var points = Array.ConvertAll(frequencies, frequencyHz =>
            {
                cancellation.ThrowIfCancellationRequested();
                return Measure(() => fieldAt(frequencyHz), peak);
            });
            return new BandCurve(
                name,
                retuned,
                [.. points.Select(p => p.LevelDb)],
                [.. points.Select(p => p.PhaseDeg)],
                [.. points.Select(p => p.WidthDeg)]
            );
        }
    }

    private static (double? LevelDb, double? PhaseDeg, double? WidthDeg) Measure(Func<FarField> fieldOf, Direction towards)
    {
        static double? Rounded(double? value) => value is { } known && double.IsFinite(known) ? Math.Round(known, 3) : null;

        try
        {
            var field = fieldOf();
            var widthDeg = new[] { field.HalfPowerWidthDeg(towards, 0), field.HalfPowerWidthDeg(towards, 90) }.Average();
            return (Rounded(field.LevelDb(towards)), Rounded(double.RadiansToDegrees(field.At(towards).Phase)), Rounded(widthDeg));
        }
        catch (InvalidInputException)
        {
            // A sum of beams may cancel under another compensation.
            return default;
        }
    }
}
