using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

/// <param name="ThetaDeg">In the array's frame.</param>
/// <param name="PhiDeg">In the array's frame.</param>
/// <param name="WidthDeg">0 for a point.</param>
/// <param name="DepthDb">The predicted depth: the model's, and with a calibration also what its uncertainty adds.</param>
/// <param name="ModelDepthDb">The depth if every channel is exactly as modelled.</param>
internal sealed record NullView(double ThetaDeg, double PhiDeg, double WidthDeg, double DepthDb, double ModelDepthDb);

internal sealed record ReflectionView(int Element, double Db);

/// <summary>What is said of a beam beyond its figures, on the command line and in the console alike.</summary>
internal static class BeamReport
{
    // A weakly driven element's reflection is mostly its neighbours' power, and is large without mattering.
    private const double StrongDrive = 0.1;

    public static NullView[] Nulls(BeamSolution solution, FarField field, BeamFigures figures, Func<double, FarField> fieldAt)
    {
        var (depthsDb, floorsDb) = (solution.NullDepthsDb(figures.Peak, fieldAt), solution.NullFloorsDb(figures.Peak));
        return
        [
            .. (solution.Command.Nulls ?? []).Select(
                (wanted, index) =>
                {
                    var direction = Aim.Of(wanted).ToDirection(field.Array.Mounting);
                    var depthDb =
                        floorsDb.Length == 0
                            ? depthsDb[index]
                            : Units.FlooredDb(double.Hypot(Units.DbToAmplitude(depthsDb[index]), Units.DbToAmplitude(floorsDb[index])));
                    return new NullView(direction.ThetaDeg, direction.PhiDeg, wanted.WidthDeg ?? 0, depthDb, depthsDb[index]);
                }
            ),
        ];
    }

    /// <summary>The highest active reflection among the elements driven within 20 dB of the strongest.</summary>
    public static ReflectionView? WorstReflection(BeamSolution solution) =>
        solution.ActiveReflections() is { Length: > 0 } reflections && StrongDrive * solution.Weights.Max(Complex.Abs) is var threshold
            ? reflections
                .Select((reflection, element) => new ReflectionView(element, Units.FlooredDb(reflection.Magnitude)))
                .Where(view => solution.Weights[view.Element].Magnitude >= threshold)
                .MaxBy(view => view.Db)
            : null;
}
