namespace Beamformer.Dsp.Harmonics;

/// <summary>
/// Wigner's small d matrix for one angle, a degree at a time. Risbo's recursion couples in half a unit of angular momentum
/// at each step. Every step is an orthogonal projection, so rounding errors do not grow at any angle.
/// </summary>
internal sealed class WignerD
{
    private readonly double _sinHalf;
    private readonly double _cosHalf;
    private readonly double[] _roots;
    private readonly int _stride;

    // Entry (i, k), with i = l − m′ and k = l − m, sits at row i + 1 and column k + 1, inside a border of zeros.
    private double[] _matrix;
    private double[] _spare;
    private int _twiceDegree;

    public WignerD(double thetaDeg, int maxDegree)
    {
        (_sinHalf, _cosHalf) = Units.SinCosDeg(thetaDeg / 2);
        _stride = (2 * maxDegree) + 2;
        _roots = [.. Enumerable.Range(0, _stride).Select(i => Math.Sqrt(i))];
        _matrix = new double[_stride * _stride];
        _spare = new double[_stride * _stride];
        _matrix[_stride + 1] = 1;
    }

    /// <summary>d^l_{m′m}(θ) at the present degree.</summary>
    public double this[int mPrime, int m] => _matrix[(((_twiceDegree / 2) - mPrime + 1) * _stride) + (_twiceDegree / 2) - m + 1];

    public void AdvanceTo(int degree)
    {
        while (_twiceDegree < 2 * degree)
        {
            HalfStep(++_twiceDegree);
        }
    }

    private void HalfStep(int n)
    {
        for (var i = 0; i <= n; i++)
        {
            var above = _matrix.AsSpan(i * _stride, _stride);
            var level = _matrix.AsSpan((i + 1) * _stride, _stride);
            var result = _spare.AsSpan((i + 1) * _stride, _stride);
            double fromLevel = _roots[n - i] / n,
                fromAbove = _roots[i] / n;
            for (var k = 0; k <= n; k++)
            {
                var sameColumn = (fromLevel * _cosHalf * level[k + 1]) + (fromAbove * _sinHalf * above[k + 1]);
                var leftColumn = (fromAbove * _cosHalf * above[k]) - (fromLevel * _sinHalf * level[k]);
                result[k + 1] = (_roots[n - k] * sameColumn) + (_roots[k] * leftColumn);
            }
        }

        (_matrix, _spare) = (_spare, _matrix);
    }
}
