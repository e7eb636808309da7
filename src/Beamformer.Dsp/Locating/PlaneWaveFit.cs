using System.Numerics;
using Beamformer.Dsp.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Locating;

/// <summary>
/// Fits plane waves to the signal subspace by alternating projection (Ziskind and Wax). Each has a free amplitude in every
/// snapshot and bin, so coherence does not matter, and this finds the sources that the eigenvalues cannot count.
/// </summary>
internal sealed class PlaneWaveFit(Subspace[] bins, double betaA, CancellationToken cancellation)
{
    private const int FewSnapshots = 8;
    private const int MaxRounds = 40;
    private const double SettledDeg = 0.01;

    // The errors of a real array also look like weak coherent sources. So one that the eigenvalues do not show must hold
    // a fair share of the signal, or else a small share and nearly all that was unexplained.
    private const double FairShare = 0.03;
    private const double SmallShare = 1e-3;
    private const double NearlyAll = 0.7;

    private readonly Complex[][][] _signals = Array.ConvertAll(bins, SignalOf);
    private readonly int _thetaSteps = (int)Math.Clamp(4 * betaA, 18, 360);

    /// <summary>The sources that the eigenvalues show. Of many bins, no single one is trusted.</summary>
    public int Rank { get; } = bins.Select(bin => bin.Rank).OrderDescending().ElementAt(bins.Length > 2 ? 1 : 0);

    private double Total => _signals.Sum(signal => signal.Sum(Projector.PowerOf));

    public List<Direction> Find(int? count)
    {
        var (found, unexplained) = (new List<Direction>(), 1.0);
        while (found.Count < (count ?? Math.Min(Limits.MaxSources, Math.Max(Rank, bins[0].Size / 2))))
        {
            List<Direction> trial = [.. found, .. new SphereMap(GainBeside(found), _thetaSteps, cancellation).Peaks(1)];
            Settle(trial);
            var left = Unexplained(trial);
            if (count is null && trial.Count > Rank && !IsSource(trial.Count, unexplained - left, unexplained))
            {
                break;
            }

            (found, unexplained) = (trial, left);
        }

        return found;
    }

    /// <summary>The share of the signal that sources in these directions cannot account for.</summary>
    public double Unexplained(List<Direction> directions) =>
        bins.Select((bin, i) => Residual(_signals[i], Basis(bin, directions)).Sum(residual => Projector.PowerOf(residual.Vector))).Sum()
        / Total;

    /// <summary>Each source's power with the others' leakage and the noise taken out.</summary>
    public static double[] Powers(Subspace[] bins, List<Direction> directions)
    {
        var powers = new double[directions.Count];
        foreach (var bin in directions.Count > 0 ? bins : [])
        {
            var responses = Matrix<Complex>.Build.DenseOfColumnArrays(directions.Select(bin.Response));
            var gram = responses.ConjugateTransposeThisAndMultiply(responses);
            var loading = (1e-9 * gram.Trace().Real) + 1e-100;
            var unmixing = (gram + (loading * Matrix<Complex>.Build.DenseIdentity(directions.Count))).Solve(responses.ConjugateTranspose());
            var (received, noiseGain) = (
                (unmixing * bin.Covariance).ConjugateTransposeAndMultiply(unmixing),
                unmixing.ConjugateTransposeAndMultiply(unmixing)
            );
            for (var source = 0; source < powers.Length; source++)
            {
                var power = received[source, source].Real;
                powers[source] += Math.Max(power - (bin.NoisePower * noiseGain[source, source].Real), 1e-3 * Math.Abs(power));
            }
        }

        return powers;
    }

    private static Complex[][] SignalOf(Subspace bin) =>
        [
            .. bin
                .Vectors.Take(bin.Rank == 0 || bin.Snapshots < FewSnapshots ? FewSnapshots : bin.Rank)
                .Select(
                    (vector, i) =>
                        Array.ConvertAll(vector.Vector, value =>
                            value * Math.Sqrt(Math.Max(bin.Values[i] - bin.NoisePower, 1e-6 * bin.Values[i]))
                        )
                ),
        ];

    private static List<Projector> Basis(Subspace bin, List<Direction> directions)
    {
        var basis = new List<Projector>();
        foreach (var response in directions.Select(bin.Response))
        {
            var rest = Without(response, basis);
            if (Projector.PowerOf(rest) is var power && power > 1e-12 * Projector.PowerOf(response))
            {
                basis.Add(new Projector(Array.ConvertAll(rest, value => value / Math.Sqrt(power))));
            }
        }

        return basis;
    }

    private static Complex[] Without(Complex[] vector, List<Projector> basis)
    {
        Complex[] rest = [.. vector];
        basis.ForEach(axis => axis.AddTo(rest, -axis.Of(rest)));
        return rest;
    }

    private static Projector[] Residual(Complex[][] signal, List<Projector> basis) =>
        Array.ConvertAll(signal, column => new Projector(Without(column, basis)));

    private bool IsSource(int number, double share, double unexplained)
    {
        // What the best of the sphere's independent directions takes from one snapshot of noise, about once in a thousand tries.
        var chance = 1 - Math.Exp(-(Math.Log(8 * (betaA + 1) * (betaA + 1)) + 7) / Math.Max(bins[0].Size - number, 1));
        return share > chance * unexplained && (share > FairShare || (share > SmallShare && share > NearlyAll * unexplained));
    }

    /// <summary>The further power that a source explains, given the others.</summary>
    private Func<Direction, double> GainBeside(List<Direction> others)
    {
        var bases = Array.ConvertAll(bins, bin => Basis(bin, others));
        var residuals = _signals.Zip(bases, Residual).ToArray();
        return direction =>
        {
            var gain = 0.0;
            for (var i = 0; i < bins.Length; i++)
            {
                var response = bins[i].Response(direction);
                var power = Projector.PowerOf(response);
                var fresh = power - bases[i].Sum(axis => axis.Of(response).Power());

                // Two waves a hair apart would fit the slope of the response, with huge and opposite amplitudes.
                gain += power > 0 ? residuals[i].Sum(residual => residual.Of(response).Power()) / Math.Max(fresh, 0.01 * power) : 0;
            }

            return gain;
        };
    }

    private void Settle(List<Direction> directions)
    {
        var movedDeg = 90.0 / _thetaSteps;
        for (var round = 0; round < MaxRounds && movedDeg > SettledDeg && directions.Count > 1; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var stepDeg = movedDeg;
            movedDeg = 0;
            for (var source = 0; source < directions.Count; source++)
            {
                var moved = SphereMap
                    .Climb(GainBeside([.. directions.Where((_, other) => other != source)]), directions[source], stepDeg)
                    .Direction;
                movedDeg = Math.Max(movedDeg, moved.AngleToDeg(directions[source]));
                directions[source] = moved;
            }
        }
    }
}
