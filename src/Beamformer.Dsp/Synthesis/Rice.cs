using MathNet.Numerics;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The size of a known field plus a complex Gaussian error. All three are amplitudes, and the error's is its RMS.</summary>
internal static class Rice
{
    private const double Tiny = 1e-15;

    /// <summary>The odds of passing a level. The cube root of the power is nearly normal, which is good to 0.15 dB.</summary>
    public static double Tail(double level, double known, double error)
    {
        var (meanPower, variance) = Moments(known, error);
        var score = (Math.Cbrt(level * level / meanPower) - 1 + variance) / Math.Sqrt(variance);
        return SpecialFunctions.Erfc(score / Math.Sqrt(2)) / 2;
    }

    /// <summary>The level under which this share stays. The share should be a half or more.</summary>
    public static double Quantile(double share, double known, double error)
    {
        var (meanPower, variance) = Moments(known, error);
        var score = Math.Sqrt(2) * SpecialFunctions.ErfInv((2 * share) - 1);
        return Math.Sqrt(meanPower * Math.Pow(1 - variance + (score * Math.Sqrt(variance)), 3));
    }

    /// <summary>The mean power, and the variance of the cube root of the power over that mean.</summary>
    private static (double MeanPower, double Variance) Moments(double known, double error)
    {
        var errorPower = Math.Pow(Math.Max(error, Tiny), 2);
        var meanPower = (known * known) + errorPower;
        var share = errorPower / meanPower;
        return (meanPower, share * (2 - share) / 9);
    }
}
