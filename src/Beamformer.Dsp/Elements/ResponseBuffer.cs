using System.Numerics;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>Room for the array's response in one direction, for loops that must not allocate. One thread may use it at a time.</summary>
internal sealed class ResponseBuffer(AntennaArray array)
{
    [ThreadStatic]
    private static ResponseBuffer? _ofThisThread;

    /// <summary>For each feed, in the wanted polarisation.</summary>
    public Complex[] Co { get; } = new Complex[array.Count];

    /// <summary>In the opposite one. Empty for elements that have no polarisation.</summary>
    public Complex[] Cross { get; } = new Complex[PolarisedCount(array)];

    // The rest is scratch, with a value for each element.

    /// <summary>The θ components, and at last the co-polar ones. A scalar field is here too.</summary>
    public SplitDoubles First { get; } = new(array.Count);

    /// <summary>The φ components, and at last the cross-polar ones.</summary>
    public SplitDoubles Second { get; } = new(PolarisedCount(array));

    /// <summary>The phasors of the paths.</summary>
    public SplitDoubles Paths { get; } = new(array.Count);

    public double[] Gains { get; } = new double[Lanes.Padded(array.Count)];

    /// <summary>The direction, in the frame of each element's pattern.</summary>
    public double[] ThetasDeg { get; } = new double[Lanes.Padded(PolarisedCount(array))];

    public double[] PhisDeg { get; } = new double[Lanes.Padded(PolarisedCount(array))];

    public Stencil[] Stencils { get; } = new Stencil[PolarisedCount(array)];

    /// <summary>The pattern's field there, in the same frame: first as it is interpolated, and then a component to an array.</summary>
    public Vector256<float>[] Samples { get; } = new Vector256<float>[PolarisedCount(array)];

    public SplitDoubles SampleX { get; } = new(PolarisedCount(array));

    public SplitDoubles SampleY { get; } = new(PolarisedCount(array));

    public SplitDoubles SampleZ { get; } = new(PolarisedCount(array));

    public Complex[] Unmixed { get; } = new Complex[array.Count];

    /// <summary>For a caller with nowhere to keep one. It holds its values only until this thread next works out a response.</summary>
    public static ResponseBuffer OfThisThread(AntennaArray array) =>
        _ofThisThread is { } kept && kept.Suits(array) ? kept : _ofThisThread = new ResponseBuffer(array);

    public bool Suits(AntennaArray other) => Co.Length == other.Count && Cross.Length == PolarisedCount(other);

    private static int PolarisedCount(AntennaArray array) => array.IsPolarised ? array.Count : 0;
}
