using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>The array's response in some directions, as a matrix with a row for each direction and polarisation.</summary>
internal sealed class DirectionRows
{
    /// <param name="response">The array at one frequency.</param>
    /// <param name="array">The antennas.</param>
    /// <param name="directions">Where.</param>
    /// <param name="scale">Multiplies every value, since imported fields come in any unit and floats have little range.</param>
    /// <param name="vectorBits">The kernels' width.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DirectionRows(
        ArrayResponse response,
        AntennaArray array,
        Direction[] directions,
        double scale,
        int vectorBits,
        CancellationToken cancellation
    )
    {
        Directions = directions;
        Components = array.IsPolarised ? 2 : 1;
        Matrix = new ComplexMatrix(Components * directions.Length, array.Count, vectorBits);
        var buffer = new ResponseBuffer(array);
        foreach (var (index, direction) in directions.Index().Cancellable(cancellation))
        {
            response.Fill(direction, buffer);
            Matrix.SetRow(RowOf(index, 0), buffer.Co, scale);
            Matrix.SetRow(RowOf(index, 1), buffer.Cross, scale);
            LargestNorm = Math.Max(LargestNorm, scale * Math.Sqrt(ComplexVectors.Power(buffer.Co) + ComplexVectors.Power(buffer.Cross)));
        }
    }

    /// <summary>Drives whose norm is 1 give no stronger field in any of the directions.</summary>
    public double LargestNorm { get; }

    public Direction[] Directions { get; }

    /// <summary>Two for vector fields, and else one.</summary>
    public int Components { get; }

    public ComplexMatrix Matrix { get; }

    public int RowOf(int direction, int component) => (component * Directions.Length) + direction;

    /// <summary>From a product of the matrix, the power in each direction, in both polarisations together.</summary>
    public void PowersOf(SplitVector fields, Span<float> powers)
    {
        powers.Clear();
        for (var component = 0; component < Components; component++)
        {
            var real = fields.Real.AsSpan(RowOf(0, component), Directions.Length);
            var imaginary = fields.Imaginary.AsSpan(RowOf(0, component), Directions.Length);
            TensorPrimitives.MultiplyAdd<float>(real, real, powers, powers);
            TensorPrimitives.MultiplyAdd<float>(imaginary, imaginary, powers, powers);
        }
    }
}
