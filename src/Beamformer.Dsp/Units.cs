using System.Numerics;
using System.Runtime.CompilerServices;

namespace Beamformer.Dsp;

internal static class Units
{
    public const double SpeedOfLightMPerS = 299_792_458;

    public static double DbToAmplitude(double db) => Math.Pow(10, db / 20);

    public static double AmplitudeToDb(double amplitude) => 20 * Math.Log10(amplitude);

    /// <summary>For reports, in which an exact zero must still be a number.</summary>
    public static double FlooredDb(double amplitude) => Math.Max(AmplitudeToDb(amplitude), -300);

    public static double PowerToDb(double power) => 10 * Math.Log10(power);

    /// <summary>Exact at multiples of 90°, so that poles and axes carry no rounding noise.</summary>
    public static (double Sin, double Cos) SinCosDeg(double degrees) => double.SinCosPi(degrees % 360 / 180);

    public static Complex Phasor(double gainDb, double phaseDeg)
    {
        var (sin, cos) = SinCosDeg(phaseDeg);
        return DbToAmplitude(gainDb) * new Complex(cos, sin);
    }

    /// <summary>Σ response_i·weights_i, with no conjugate. An empty response gives 0.</summary>
    public static Complex Apply(this Complex[] response, Complex[] weights) => Vectors.ComplexVectors.Dot(response, weights);

    /// <summary>The same as the product, which the compiler does not inline because of its care for infinities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(this Complex value, double factor) => new(factor * value.Real, factor * value.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
