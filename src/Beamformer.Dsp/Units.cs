using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
    public static Complex Apply(this Complex[] response, ReadOnlySpan<Complex> weights)
    {
        var left = MemoryMarshal.Cast<Complex, Vector128<double>>(response.AsSpan());
        Vector128<double> ofReal = default,
            ofImaginary = default;
        weights = weights[..left.Length];
        for (var element = 0; element < left.Length; element++)
        {
            ofReal += weights[element].Real * left[element];
            ofImaginary += weights[element].Imaginary * left[element];
        }

        return new Complex(ofReal[0] - ofImaginary[1], ofReal[1] + ofImaginary[0]);
    }

    /// <summary>The same as the product, which the compiler does not inline because of its care for infinities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(this Complex value, double factor) => new(factor * value.Real, factor * value.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
