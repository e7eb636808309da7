using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

internal sealed record ReflectionView(int Element, double Db);

/// <summary>What is said of a beam beyond its figures, on the command line and in the console alike.</summary>
internal static class BeamReport
{
    // A weakly driven element's reflection is mostly its neighbours' power, and is large without mattering.
    private const double StrongDrive = 0.1;

    /// <summary>The highest active reflection among the elements driven within 20 dB of the strongest.</summary>
    public static ReflectionView? WorstReflection(BeamSolution solution) =>
        solution.ActiveReflections() is { Length: > 0 } reflections && StrongDrive * solution.Weights.Max(Complex.Abs) is var threshold
            ? reflections
                .Select((reflection, element) => new ReflectionView(element, Units.FlooredDb(reflection.Magnitude)))
                .Where(view => solution.Weights[view.Element].Magnitude >= threshold)
                .MaxBy(view => view.Db)
            : null;
}
