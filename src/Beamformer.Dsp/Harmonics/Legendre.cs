namespace Beamformer.Dsp.Harmonics;

/// <summary>
/// Associated Legendre functions, normalised so that Y_l^m = P̄_l^m(cos θ)·e^{jmφ}, with the Condon–Shortley phase.
/// The normalised recurrence cannot overflow, and its underflow near the poles is harmless below degree 1500.
/// </summary>
internal sealed class Legendre
{
    private static Legendre _largest = new(32);

    // P̄_l^m = _rise[m][l]·cos θ·P̄_{l−1}^m − _fall[m][l]·P̄_{l−2}^m, and P̄_m^m = _diagonal[m]·sin^m θ.
    private readonly double[][] _rise;
    private readonly double[][] _fall;
    private readonly double[] _diagonal;

    private Legendre(int maxDegree)
    {
        _rise = new double[maxDegree + 1][];
        _fall = new double[maxDegree + 1][];
        _diagonal = new double[maxDegree + 1];
        for (var m = 0; m <= maxDegree; m++)
        {
            _diagonal[m] = m == 0 ? Math.Sqrt(1 / (4 * Math.PI)) : -Math.Sqrt(1 + (0.5 / m)) * _diagonal[m - 1];
            var rise = _rise[m] = new double[maxDegree + 1];
            var fall = _fall[m] = new double[maxDegree + 1];
            for (var l = m + 1; l <= maxDegree; l++)
            {
                rise[l] = Math.Sqrt(((4.0 * l * l) - 1) / ((l * l) - (m * m)));
                fall[l] = l == m + 1 ? 0 : rise[l] / rise[l - 1];
            }
        }
    }

    /// <summary>A table that reaches at least this degree. Only the largest one asked for is kept.</summary>
    public static Legendre UpTo(int maxDegree)
    {
        var table = _largest;
        return maxDegree < table._diagonal.Length ? table : _largest = new Legendre(maxDegree);
    }

    /// <summary>The plain polynomials P_l(x), from l = 0, for as many degrees as fit.</summary>
    public static void Polynomials(double x, Span<double> values)
    {
        double previous = 0,
            current = 1;
        for (var l = 0; l < values.Length; l++)
        {
            values[l] = current;
            (previous, current) = (current, ((((2 * l) + 1) * x * current) - (l * previous)) / (l + 1));
        }
    }

    public double Diagonal(int m) => _diagonal[m];

    public double Rise(int l, int m) => _rise[m][l];

    public double Fall(int l, int m) => _fall[m][l];

    /// <summary>Writes P̄_l^m to <c>values[l]</c> for l from m (which is not negative) to the span's end.</summary>
    public void Column(int m, double cosTheta, double sinTheta, Span<double> values)
    {
        double[] rise = _rise[m],
            fall = _fall[m];
        double previous = 0,
            current = _diagonal[m] * Math.Pow(sinTheta, m);
        values[m] = current;
        for (var l = m + 1; l < values.Length; l++)
        {
            (previous, current) = (current, (rise[l] * cosTheta * current) - (fall[l] * previous));
            values[l] = current;
        }
    }
}
