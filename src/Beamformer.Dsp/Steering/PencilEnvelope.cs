using System.Collections.Immutable;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Commands;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Steering;

/// <summary>
/// The largest weight that a pencil has at any of some frequencies. That depends only on an element's angle from the axis, so it is
/// tabulated once, and each direction takes a look-up for each element. One thread may use it at a time.
/// </summary>
internal sealed class PencilEnvelope
{
    // The nearest point is then within 0.05 dB.
    private const int PointsPerDegree = 256;

    // Evenly spaced in sin(γ/2) − cos(γ/2), which is nearly even in the angle γ and needs no arc cosine.
    private readonly float[] _sizes;
    private readonly double _unit;
    private readonly float[] _x;
    private readonly float[] _y;
    private readonly float[] _z;
    private readonly float[] _corrections;
    private readonly int[] _places;

    public PencilEnvelope(
        AntennaArray array,
        ImmutableArray<Channel> channels,
        PencilTaper taper,
        Compensation compensation,
        double[] frequenciesHz,
        CancellationToken cancellation
    )
    {
        var sizes = Tabulated(array, taper, compensation, frequenciesHz, cancellation);
        _unit = Math.Max(sizes.Max(), double.Epsilon);
        _sizes = Array.ConvertAll(sizes, size => (float)(size / _unit));
        float[] Coordinates(Func<Vector3D, double> part) =>
            [.. array.Layout.Bearings.Select(bearing => (float)part(bearing.Unit)), .. new float[Lanes.Padded(array.Count) - array.Count]];

        _x = Coordinates(unit => unit.X);
        _y = Coordinates(unit => unit.Y);
        _z = Coordinates(unit => unit.Z);
        _places = new int[_x.Length];
        _corrections =
        [
            .. channels
                .Cancellable(cancellation)
                .Select(channel => channel.Calibration is null ? 1 : (float)(1 / frequenciesHz.Min(hz => channel.GainAt(hz).Magnitude))),
        ];
    }

    /// <summary>Over the elements, each with its calibration undone, for a beam of 0 dB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LargestTowards(Direction axis)
    {
        var (x, y, z) = axis.Unit;
        var half = new Vector<float>(0.5f);
        var middle = new Vector<float>((_sizes.Length - 1) / 2f);
        for (var start = 0; start < _places.Length; start += Vector<float>.Count)
        {
            var cosine =
                ((float)x * new Vector<float>(_x, start))
                + ((float)y * new Vector<float>(_y, start))
                + ((float)z * new Vector<float>(_z, start));
            var place = Vector.SquareRoot(Vector.Abs(half - (half * cosine))) - Vector.SquareRoot(Vector.Abs(half + (half * cosine)));
            var kept = Vector.ClampNative(place, -Vector<float>.One, Vector<float>.One);
            Vector.ConvertToInt32Native(middle + (middle * kept) + half).CopyTo(_places, start);
        }

        ReadOnlySpan<float> sizes = _sizes,
            corrections = _corrections;
        var places = _places.AsSpan(0, corrections.Length);
        var largest = 0f;
        for (var element = 0; element < corrections.Length; element++)
        {
            // Seldom true, so the processor runs ahead.
            if (sizes[places[element]] * corrections[element] is var size && size > largest)
            {
                largest = size;
            }
        }

        return _unit * largest;
    }

    private static double[] Tabulated(
        AntennaArray array,
        PencilTaper taper,
        Compensation compensation,
        double[] frequenciesHz,
        CancellationToken cancellation
    )
    {
        var wanted = new double[taper.Order + 1];
        taper.Fill(wanted);
        (double[] Real, double[] Imaginary)[] series =
        [
            .. frequenciesHz
                .Cancellable(cancellation)
                .Select(hz =>
                    new ModeCompensation(array, compensation, hz, taper.Order).Gains.ToArray().Zip(wanted, Complex.Multiply).ToArray()
                )
                .Select(terms => (Array.ConvertAll(terms, term => term.Real), Array.ConvertAll(terms, term => term.Imaginary))),
        ];
        var legendre = new double[wanted.Length];
        var sizes = new double[(PointsPerDegree * wanted.Length) + 1];
        for (var point = 0; point < sizes.Length; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            var place = (2.0 * point / (sizes.Length - 1)) - 1;
            Legendre.Polynomials(-place * Math.Sqrt(2 - (place * place)), legendre);
            foreach (var (real, imaginary) in series)
            {
                var weight = new Complex(TensorPrimitives.Dot<double>(legendre, real), TensorPrimitives.Dot<double>(legendre, imaginary));
                sizes[point] = Math.Max(sizes[point], Math.Sqrt(weight.Power()));
            }
        }

        return sizes;
    }
}
