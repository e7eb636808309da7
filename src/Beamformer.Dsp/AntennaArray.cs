using System.Collections.Immutable;
using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp;

/// <summary>The antennas: where they are, how each radiates, and over which band. Immutable.</summary>
public sealed class AntennaArray
{
    // The outward normals again, a coordinate to an array, for vector arithmetic.
    private readonly double[] _x;
    private readonly double[] _y;
    private readonly double[] _z;

    /// <summary>An equal-area geodesic sphere of 10v² + 2 elements, numbered by θ and then by φ.</summary>
    /// <param name="subdivisions">v, from 1 to 100.</param>
    /// <param name="radiusM">The sphere's radius.</param>
    public AntennaArray(int subdivisions, double radiusM)
    {
        RadiusM = Require.Positive(radiusM, nameof(radiusM));
        Normals = [.. GeodesicSphere.Directions(subdivisions)];
        PositionsM = [.. Normals.Select(normal => radiusM * normal.Unit)];
        _x = [.. Normals.Select(normal => normal.Unit.X)];
        _y = [.. Normals.Select(normal => normal.Unit.Y)];
        _z = [.. Normals.Select(normal => normal.Unit.Z)];
    }

    /// <summary>The sphere's radius.</summary>
    public double RadiusM { get; }

    /// <summary>Each element's position, in wiring order.</summary>
    public ImmutableArray<Vector3D> PositionsM { get; }

    /// <summary>The number of elements, disabled ones included.</summary>
    public int Count => Normals.Length;

    /// <summary>The pattern of every element. Raised cosine by default.</summary>
    public ElementPattern Element { get; init; } = ElementPattern.RaisedCosine;

    /// <summary>Commands outside this band are refused. With none, any frequency is taken.</summary>
    public FrequencyBand? Band { get; init => field = value?.Validated("band"); }

    /// <summary>How the array stands, for commands in azimuth and elevation.</summary>
    public Mounting Mounting { get; init => field = value.Validated(); } = new();

    /// <summary>Elements that get a weight of zero, and so their highest attenuation.</summary>
    public ImmutableSortedSet<int> Disabled
    {
        get;
        init
        {
            foreach (var element in value)
            {
                Require.InRange(element, 0, Count - 1, "disabled");
            }

            Require.That(value.Count < Count, "disabled", "every element is disabled; leave at least one.");
            field = value;
        }
    } = [];

    internal ImmutableArray<Direction> Normals { get; }

    /// <summary>The mean distance between neighbours.</summary>
    internal double SpacingM => 3.83 * RadiusM / Math.Sqrt(Count);

    /// <summary>The radius in radians of phase: 2πa/λ.</summary>
    public double BetaA(double frequencyHz) => 2 * Math.PI * RadiusWavelengths(frequencyHz);

    /// <summary>What each element radiates towards u at unit drive: g_i(u)·e^{jβ r_i·u}.</summary>
    public Complex[] Response(Direction direction, double frequencyHz)
    {
        double[] real = new double[Count], imaginary = new double[Count];
        Response(direction, frequencyHz, real, imaginary, new double[Count]);
        return [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
    }

    internal double RadiusWavelengths(double frequencyHz) => RadiusM * frequencyHz / Units.SpeedOfLightMPerS;

    /// <summary>The response as real and imaginary parts, and its magnitude, in spans of <see cref="Count"/> values.</summary>
    internal void Response(Direction direction, double frequencyHz, Span<double> real, Span<double> imaginary, Span<double> magnitudes)
    {
        var cosines = magnitudes;
        TensorPrimitives.Multiply(_x, direction.Unit.X, cosines);
        TensorPrimitives.MultiplyAdd(_y, direction.Unit.Y, cosines, cosines);
        TensorPrimitives.MultiplyAdd(_z, direction.Unit.Z, cosines, cosines);
        TensorPrimitives.Multiply(cosines, BetaA(frequencyHz), real);
        TensorPrimitives.Sin<double>(real, imaginary);
        TensorPrimitives.Cos<double>(real, real);
        Element.ToGains(cosines);
        TensorPrimitives.Multiply<double>(real, magnitudes, real);
        TensorPrimitives.Multiply<double>(imaginary, magnitudes, imaginary);
    }
}
