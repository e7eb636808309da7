using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Elements.Learnt;

/// <summary>
/// How the real antennas differ from the configured ones, at one frequency. A channel radiates Σ_j mixing_j · source_j(u), and
/// <code>source = (configured pattern, reshaped about its boresight) × (1 + a ripple of its own)</code>
/// With imported patterns, a second ripple multiplies the pattern's field turned by 90°, which gives a cross-polar error.
/// </summary>
/// <param name="Shape">The coefficients of cos nψ, where ψ is the angle from the boresight.</param>
/// <param name="Ripples">For each antenna, those of <see cref="RippleBasis"/> in its own frame, once for each component.</param>
/// <param name="Mixing">For each channel, its share in each of its antennas.</param>
internal sealed record LearntElements(Complex[] Shape, Complex[][] Ripples, Complex[][] Mixing)
{
    /// <summary>What most arrays need. A larger one gets more.</summary>
    public const int ShapeTerms = 18;

    public static int RippleTerms(AntennaArray array) => RippleBasis.Count * (array.IsPolarised ? 2 : 1);

    /// <summary>The direction as the antenna sees it, with its boresight on z.</summary>
    public static Vector3D Local(in Rotation orientation, Vector3D unit)
    {
        var (x, y, z) = orientation.Axes;
        return new Vector3D(x.Dot(unit), y.Dot(unit), z.Dot(unit));
    }

    public static void FillShapeBasis(double cosine, Span<double> values)
    {
        values[0] = 1;
        values[1] = cosine;
        for (var term = 2; term < values.Length; term++)
        {
            values[term] = (2 * cosine * values[term - 1]) - values[term - 2];
        }
    }

    public static LearntElements Between(LearntElements below, LearntElements above, double share)
    {
        Complex[] Blend(Complex[] a, Complex[] b) => [.. a.Zip(b, (x, y) => x + (share * (y - x)))];
        return new(
            Blend(below.Shape, above.Shape),
            [.. below.Ripples.Zip(above.Ripples, Blend)],
            [.. below.Mixing.Zip(above.Mixing, Blend)]
        );
    }

    /// <summary>One antenna's field in the wanted polarisation.</summary>
    public Complex FieldOf(int antenna, Vector3D local, in ConfiguredField configured)
    {
        // Clenshaw's recurrence.
        Complex next = 0,
            afterNext = 0;
        for (var term = Shape.Length - 1; term > 0; term--)
        {
            (next, afterNext) = (Shape[term] + (2 * local.Z * next) - afterNext, next);
        }

        var reshaping = Shape[0] + (local.Z * next) - afterNext;
        Span<double> basis = stackalloc double[RippleBasis.Count];
        RippleBasis.Fill(local, basis);
        var ripples = Ripples[antenna].AsSpan();
        var field = (configured.Field + (reshaping * configured.Envelope)) * (1 + Sum(ripples[..RippleBasis.Count], basis));
        return ripples.Length == RippleBasis.Count ? field : field + (configured.Turned * Sum(ripples[RippleBasis.Count..], basis));
    }

    private static Complex Sum(ReadOnlySpan<Complex> coefficients, ReadOnlySpan<double> basis)
    {
        var sum = Complex.Zero;
        for (var term = 0; term < coefficients.Length; term++)
        {
            sum += coefficients[term] * basis[term];
        }

        return sum;
    }
}

/// <summary>What the configuration says of one antenna in one direction, with the phase of its path.</summary>
/// <param name="Field">In the wanted polarisation.</param>
/// <param name="Envelope">What the reshaping multiplies. For a model element it has no nulls, so that those can be filled.</param>
/// <param name="Turned">The same as <paramref name="Field"/>, for the pattern turned by 90° about the direction.</param>
internal readonly record struct ConfiguredField(Complex Field, Complex Envelope, Complex Turned)
{
    public static ConfiguredField operator *(Complex scale, in ConfiguredField value) =>
        new(scale * value.Field, scale * value.Envelope, scale * value.Turned);
}
