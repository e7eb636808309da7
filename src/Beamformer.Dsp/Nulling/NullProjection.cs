using System.Numerics;

namespace Beamformer.Dsp.Nulling;

/// <summary>Makes the least change to a set of weights that puts nulls into their pattern.</summary>
internal static class NullProjection
{
    private const double PointDepth = 1e-10;

    // −80 dB. Each further condition of a sector or a band costs gain, and the codes could not hold it anyway.
    private const double ExtendedDepth = 1e-4;

    // Well under what rounding the phases leaves, which the search over the codes then removes.
    private const double PhaseDepth = 2e-4;
    private const double PhaseOverstep = 1.7;
    private const int MaxPhaseRounds = 100;

    /// <summary>
    /// Meets the worst condition exactly, again and again, so that a sector or a band takes only the freedom that it needs.
    /// </summary>
    /// <param name="array">The antennas.</param>
    /// <param name="weights">The weights before.</param>
    /// <param name="samples">The conditions.</param>
    /// <param name="peak">The beam's |Σ response·w|, to which depths are relative.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Complex[] Apply(AntennaArray array, Complex[] weights, NullSample[] samples, double peak, CancellationToken cancellation)
    {
        var nulled = (Complex[])weights.Clone();
        var basis = new List<Complex[]>();
        var met = new HashSet<NullSample>(ReferenceEqualityComparer.Instance);
        var freedom = (array.Count - array.Unused.Count) / 2;
        double Excess(NullSample sample) =>
            met.Contains(sample) ? 0 : sample.Response.Apply(nulled).Magnitude / (peak * (sample.IsPoint ? PointDepth : ExtendedDepth));

        while (samples.MaxBy(Excess) is { } worst && Excess(worst) > 1)
        {
            cancellation.ThrowIfCancellationRequested();
            Require.That(
                basis.Count < freedom,
                "nulls",
                $"these are more than the array can place: they need over {freedom} conditions, which is half of its elements; remove or narrow some."
            );
            met.Add(worst);
            var row = (Complex[])worst.Response.Clone();
            foreach (var element in array.Unused)
            {
                row[element] = 0;
            }

            if (Orthonormalise(row, basis, cancellation))
            {
                basis.Add(row);

                // The whole response counts, since elements that may not move can still radiate.
                var field = worst.Response.Apply(nulled) / worst.Response.Apply(Array.ConvertAll(row, Complex.Conjugate));
                for (var element = 0; element < row.Length; element++)
                {
                    nulled[element] -= field * Complex.Conjugate(row[element]);
                }
            }
        }

        return nulled;
    }

    /// <summary>
    /// The same with every weight's size kept: it projects and restores the sizes in turn. Restoring undoes about half of each step, so
    /// the step is nearly doubled.
    /// </summary>
    public static Complex[] ApplyByPhase(
        AntennaArray array,
        Complex[] weights,
        NullSample[] samples,
        double peak,
        CancellationToken cancellation
    )
    {
        var nulled = weights;
        for (var round = 0; round < MaxPhaseRounds && Depth(nulled, samples, peak) > PhaseDepth; round++)
        {
            var projected = Apply(array, nulled, samples, peak, cancellation);
            nulled =
            [
                .. nulled.Zip(projected, (before, after) =>
                    Complex.FromPolarCoordinates(before.Magnitude, (before + (PhaseOverstep * (after - before))).Phase)
                ),
            ];
        }

        return nulled;
    }

    /// <summary>The worst condition's field, relative to <paramref name="peak"/>.</summary>
    public static double Depth(Complex[] weights, NullSample[] samples, double peak) =>
        samples.Max(sample => sample.Response.Apply(weights).Magnitude) / peak;

    public static double Norm(Complex[] values) => Math.Sqrt(values.Sum(value => value.Power()));

    /// <summary>Twice over, since neighbouring conditions are nearly alike. False if the row adds nothing new.</summary>
    private static bool Orthonormalise(Complex[] row, List<Complex[]> basis, CancellationToken cancellation)
    {
        var before = Norm(row);
        foreach (var unit in basis.Concat(basis))
        {
            cancellation.ThrowIfCancellationRequested();
            var overlap = Complex.Zero;
            for (var element = 0; element < row.Length; element++)
            {
                overlap += Complex.Conjugate(unit[element]) * row[element];
            }

            for (var element = 0; element < row.Length; element++)
            {
                row[element] -= overlap * unit[element];
            }
        }

        var after = Norm(row);
        for (var element = 0; element < row.Length; element++)
        {
            row[element] /= after;
        }

        return after > 1e-10 * before;
    }
}
