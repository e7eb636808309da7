namespace Beamformer.Dsp.Harmonics;

/// <summary>
/// The Legendre recurrence in the form that vectors want: P̄_l^m = Scale_l·q_l(z)·sin^m θ, where q_m = 1 and q_l = Rise_l·z·q_{l−1} −
/// q_{l−2}. That is two operations a degree, and sin^m θ·e^{jmφ} is just (x + jy)^m. q stays finite in doubles up to degree 1000.
/// </summary>
internal sealed class ScaledLegendre
{
    private static ScaledLegendre _largest = new(48);

    private readonly (double[] Rise, double[] Scale)[] _columns;

    private ScaledLegendre(int maxDegree)
    {
        var plain = Legendre.UpTo(maxDegree);
        _columns = new (double[], double[])[maxDegree + 1];
        for (var m = 0; m <= maxDegree; m++)
        {
            var (rise, scale) = _columns[m] = (new double[maxDegree + 2], new double[maxDegree + 2]);
            scale[m] = plain.Diagonal(m);
            for (var l = m + 1; l <= maxDegree; l++)
            {
                scale[l] = l == m + 1 ? scale[m] : plain.Fall(l, m) * scale[l - 2];
                rise[l] = plain.Rise(l, m) * scale[l - 1] / scale[l];
            }
        }
    }

    /// <summary>Both are indexed by l.</summary>
    public (double[] Rise, double[] Scale) this[int m] => _columns[m];

    /// <summary>A table that reaches at least this degree. Only the largest one asked for is kept.</summary>
    public static ScaledLegendre UpTo(int maxDegree)
    {
        var table = _largest;
        return maxDegree < table._columns.Length ? table : _largest = new ScaledLegendre(maxDegree);
    }
}
