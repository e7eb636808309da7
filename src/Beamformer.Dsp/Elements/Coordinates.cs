using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>Vectors in space, a coordinate to an array, padded with zeros to whole hardware vectors.</summary>
internal sealed class Coordinates
{
    private readonly double[] _x;
    private readonly double[] _y;
    private readonly double[] _z;

    public Coordinates(IReadOnlyList<Vector3D> vectors)
    {
        _x = new double[Lanes.Padded(vectors.Count)];
        _y = new double[_x.Length];
        _z = new double[_x.Length];
        for (var index = 0; index < vectors.Count; index++)
        {
            (_x[index], _y[index], _z[index]) = vectors[index];
        }
    }

    /// <summary>Fills the span with the first vectors' dot products with the axis.</summary>
    public void Along(Vector3D axis, Span<double> products)
    {
        TensorPrimitives.Multiply(_x.AsSpan(0, products.Length), axis.X, products);
        TensorPrimitives.MultiplyAdd(_y.AsSpan(0, products.Length), axis.Y, products, products);
        TensorPrimitives.MultiplyAdd(_z.AsSpan(0, products.Length), axis.Z, products, products);
    }

    /// <summary>The same for one hardware vector of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Along<TLanes>(in Vector3D axis, int start)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var sum = TLanes.Load(_x, start) * TLanes.All(axis.X);
        sum = TLanes.MulAdd(TLanes.Load(_y, start), TLanes.All(axis.Y), sum);
        return TLanes.MulAdd(TLanes.Load(_z, start), TLanes.All(axis.Z), sum);
    }
}
