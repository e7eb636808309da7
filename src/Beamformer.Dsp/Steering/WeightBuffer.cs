using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Steering;

/// <summary>The directions of the elements' positions and their weights, a coordinate to an array, with the kernels that add beams to them.</summary>
internal abstract class WeightBuffer<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly T[]? _areaShares;

    private protected WeightBuffer(AntennaArray array)
    {
        T[] PerElement(Func<int, double> value) =>
            [.. Enumerable.Range(0, Lanes.Padded(array.Count)).Select(i => T.CreateTruncating(i < array.Count ? value(i) : 0))];

        (X, Y, Z) = (
            PerElement(i => array.Layout.Bearings[i].Unit.X),
            PerElement(i => array.Layout.Bearings[i].Unit.Y),
            PerElement(i => array.Layout.Bearings[i].Unit.Z)
        );
        _areaShares = array.Layout.AreaShares is { } shares ? PerElement(i => shares[i]) : null;
        CorrectionReal = PerElement(i => array.Unused.Contains(i) ? 0 : 1);
        (CorrectionImaginary, Real, Imaginary) = (new T[X.Length], new T[X.Length], new T[X.Length]);
    }

    public T[] Real { get; }

    public T[] Imaginary { get; }

    /// <summary>The inverse of each channel's calibration, and 0 for an element that is disabled or only pads the last vector.</summary>
    public T[] CorrectionReal { get; }

    public T[] CorrectionImaginary { get; }

    private protected T[] X { get; }

    private protected T[] Y { get; }

    private protected T[] Z { get; }

    public static WeightBuffer<T> Create(AntennaArray array, int vectorBits) =>
        vectorBits switch
        {
            512 => new WeightKernels<Lanes512<T>, T>(array),
            256 => new WeightKernels<Lanes256<T>, T>(array),
            _ => new WeightKernels<Lanes128<T>, T>(array),
        };

    /// <summary>
    /// Adds Σ (even_k + x·odd_k)·T_k(2x² − 1), where x is the cosine from the axis. Each k has four values: even and odd, as re and im.
    /// </summary>
    public abstract void AddPencil(Vector3D axis, ReadOnlySpan<T> coefficients);

    /// <summary>
    /// Adds a harmonic series, evaluated at each direction as the beam's own frame sees it. Column m has <c>columnLengths[m]</c> degrees from
    /// l = m, each with five values: the next degree's rise, and the factors of cos mφ and sin mφ as re and im.
    /// </summary>
    public abstract void AddSeries(
        in Rotation rotation,
        ReadOnlySpan<int> columnLengths,
        ReadOnlySpan<T> coefficients,
        CancellationToken cancellation
    );

    /// <summary>Multiplies the weights so far by the share of the surface that each element stands for.</summary>
    public void WeighByArea()
    {
        if (_areaShares is not null)
        {
            TensorPrimitives.Multiply<T>(Real, _areaShares, Real);
            TensorPrimitives.Multiply<T>(Imaginary, _areaShares, Imaginary);
        }
    }

    /// <summary>Multiplies the weights by their corrections, and returns the largest magnitude.</summary>
    public abstract double CorrectAndFindPeak();
}
