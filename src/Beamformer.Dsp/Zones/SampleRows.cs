using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>The array's response at each sample of the zones, kept so that any one of them is quick to read.</summary>
internal sealed class SampleRows
{
    private readonly AlignedRows<float> _rows;

    /// <inheritdoc cref="DirectionRows(ArrayResponse, AntennaArray, Direction[], double, int, CancellationToken)"/>
    public SampleRows(
        ArrayResponse response,
        AntennaArray array,
        Direction[] directions,
        double scale,
        int vectorBits,
        CancellationToken cancellation
    )
    {
        Directions = directions;
        Elements = array.Count;
        Components = array.IsPolarised ? 2 : 1;
        Kernels = RowKernels<float>.For(vectorBits);
        _rows = SplitRow.Rows(Components * directions.Length, Elements);
        var buffer = new ResponseBuffer(array);
        foreach (var (sample, direction) in directions.Index().Cancellable(cancellation))
        {
            response.Fill(direction, buffer);
            for (var component = 0; component < Components; component++)
            {
                SplitRow.Fill(_rows[(Components * sample) + component], component == 0 ? buffer.Co : buffer.Cross, scale);
            }
        }
    }

    public Direction[] Directions { get; }

    public int Elements { get; }

    /// <summary>Two for vector fields, and else one.</summary>
    public int Components { get; }

    public RowKernels<float> Kernels { get; }

    public long SizeBytes => _rows.SizeBytes;

    /// <summary>As a <see cref="SplitRow"/>.</summary>
    public ReadOnlySpan<float> RowOf(int sample, int component) => _rows[(Components * sample) + component];

    /// <summary>The two components of the field of some drives. The second is 0 for a scalar field.</summary>
    public (Complex First, Complex Second) FieldAt(int sample, ReadOnlySpan<float> drives) =>
        (Kernels.Apply(RowOf(sample, 0), drives), Components == 1 ? 0 : Kernels.Apply(RowOf(sample, 1), drives));

    /// <summary>In both polarisations together.</summary>
    public float PowerAt(int sample, ReadOnlySpan<float> drives)
    {
        var (first, second) = FieldAt(sample, drives);
        return (float)(first.Power() + second.Power());
    }

    /// <summary>The power of fields that add in no fixed phase, from that of each element's drive.</summary>
    public float IncoherentPowerAt(int sample, ReadOnlySpan<float> drivePowers) =>
        Kernels.SumPowers(_rows.Range(Components * sample, Components), drivePowers);

    /// <summary>For each cell, each element's largest power at any of its samples.</summary>
    public AlignedRows<float> LargestPowersByCell()
    {
        var largest = new AlignedRows<float>(Directions.Length / SampleOrder.Cell, Elements);
        var powers = new float[largest.Length];
        for (var sample = 0; sample < Directions.Length; sample++)
        {
            Array.Clear(powers);
            for (var parts = _rows.Range(Components * sample, Components); !parts.IsEmpty; parts = parts[powers.Length..])
            {
                TensorPrimitives.MultiplyAdd<float>(parts[..powers.Length], parts[..powers.Length], powers, powers);
            }

            var ofCell = largest[sample / SampleOrder.Cell];
            TensorPrimitives.Max<float>(ofCell, powers, ofCell);
        }

        return largest;
    }
}
