namespace Beamformer.Dsp.Harmonics;

internal static class SphericalBessel
{
    /// <summary>The degree past which j_l(x) is under 1e-7 of its largest value.</summary>
    public static int NegligibleDegree(double x) => (int)(x + (6.5 * Math.Cbrt(x))) + 4;

    /// <summary>j_l(x) for x &gt; 0, from l = 0, for as many degrees as fit. Values too small for a double become 0.</summary>
    public static void Fill(double x, Span<double> values)
    {
        // Upward recurrence is stable only while l < x. Above that, the ratios j_l/j_{l−1} come down from far above instead.
        var (sin, cos) = Math.SinCos(x);
        var lastUpward = Math.Min(values.Length - 1, (int)x);
        double perX = 1 / x,
            previous = cos * perX,
            current = sin * perX;
        for (var l = 0; l <= lastUpward; l++)
        {
            values[l] = current;
            (previous, current) = (current, double.MultiplyAddEstimate(((2 * l) + 1) * perX, current, -previous));
        }

        if (lastUpward == values.Length - 1)
        {
            return;
        }

        var ratio = 0.0;
        for (var l = Math.Max(values.Length, NegligibleDegree(x)) + 20 + (int)(4 * Math.Cbrt(x)); l > lastUpward; l--)
        {
            ratio = x / ((2 * l) + 1 - (x * ratio));
            if (l < values.Length)
            {
                values[l] = ratio;
            }
        }

        for (var l = lastUpward + 1; l < values.Length; l++)
        {
            values[l] *= values[l - 1];
        }
    }
}
