using System.Numerics;
using Beamformer.Dsp.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Locating;

/// <summary>A covariance split into signal and noise, with the response that a source gives in the same coordinates.</summary>
internal sealed class Subspace
{
    // Eigenvalues beyond these are replaced by their mean, which keeps a scan's cost linear in the elements.
    private const int MaxVectors = 2 * Limits.MaxSources;

    // Real channels' noise is not quite equal, and overlapping blocks are not quite independent.
    private const double NoiseMargin = 1.25;
    private const double LeastFloor = 1e-6;

    /// <summary>No eigenvalue below <paramref name="floor"/> times the largest counts as a source.</summary>
    public Subspace(double frequencyHz, Matrix<Complex> covariance, long snapshots, double floor, Func<Direction, Complex[]> response)
    {
        (FrequencyHz, Covariance, Snapshots, Response, Size) = (frequencyHz, covariance, snapshots, response, covariance.RowCount);
        Power = covariance.Trace().Real;

        // The solver's tolerances suit a unit scale, and the added identity keeps it clear of exact zeros.
        var evd = ((covariance / (Power > 0 ? Power : 1)) + Matrix<Complex>.Build.DenseIdentity(Size)).Evd(Symmetricity.Hermitian);
        int[] order = [.. Enumerable.Range(0, Size).OrderByDescending(i => evd.EigenValues[i].Real)];
        Values = [.. order.Select(i => Power * Math.Max(evd.EigenValues[i].Real - 1, 0))];
        Vectors =
        [
            .. order
                .Take((int)Math.Min(Math.Min(MaxVectors, Size), snapshots))
                .Select(i => new Projector(evd.EigenVectors.Column(i).ToArray())),
        ];
        RestPower = Values.Skip(Vectors.Length).DefaultIfEmpty().Average();

        // Counting down, not up, keeps equal sources from hiding each other when the snapshots are few.
        var most = (int)Math.Min(Math.Min(Limits.MaxSources, Size - 1), snapshots / 2);
        Rank = Enumerable
            .Range(1, most)
            .LastOrDefault(rank => Values[rank - 1] > Math.Max(floor, LeastFloor) * Values[0] && Values[rank - 1] > NoiseEdge(rank));
        NoisePower = Rank > 0 || snapshots >= Size ? NoiseBeyond(Rank) : 0;
    }

    public double FrequencyHz { get; }

    public Matrix<Complex> Covariance { get; }

    public long Snapshots { get; }

    public Func<Direction, Complex[]> Response { get; }

    public int Size { get; }

    public double Power { get; }

    /// <summary>Every eigenvalue, largest first.</summary>
    public double[] Values { get; }

    /// <summary>The leading eigenvectors.</summary>
    public Projector[] Vectors { get; }

    /// <summary>The mean of the eigenvalues whose vectors are not kept.</summary>
    public double RestPower { get; }

    /// <summary>How many eigenvalues stand above the noise: the number of sources, if none are coherent.</summary>
    public int Rank { get; }

    /// <summary>In one channel, or 0 where the snapshots are too few to tell it from the signal.</summary>
    public double NoisePower { get; }

    private double NoiseBeyond(int rank) => Values.Skip(rank).Sum() * Snapshots / ((double)(Size - rank) * (Snapshots - rank));

    /// <summary>
    /// Far out in the Tracy–Widom law of noise's largest eigenvalue. Unlike MDL, that holds with fewer snapshots than channels.
    /// </summary>
    private double NoiseEdge(int rank)
    {
        double rootSize = Math.Sqrt(Size - rank + 1),
            rootSnapshots = Math.Sqrt(Snapshots - rank + 1);
        var sum = rootSize + rootSnapshots;
        return NoiseMargin * NoiseBeyond(rank) * sum * (sum + (3 * Math.Cbrt((1 / rootSize) + (1 / rootSnapshots)))) / Snapshots;
    }
}
