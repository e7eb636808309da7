using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>
/// The far fields of many sets of drives on one array. An element's pattern is slow to evaluate, so each direction is worked out once for
/// all of them. Powers are on a scale of their own, so only their ratios mean anything.
/// </summary>
internal sealed class FieldBatch
{
    /// <summary>The most drives, over all sets, that a batch should be given.</summary>
    public const int MaxDrives = 4_000_000;

    // This many directions' responses are used on a set of drives while it is in the cache.
    private const int BlockDirections = 16;

    private readonly ArrayResponse _response;
    private readonly (Direction Direction, double Weight)[] _nodes;
    private readonly double _responseUnit;

    // After coupling, with real and imaginary parts in turn.
    private readonly List<float[]> _excitations = [];

    public FieldBatch(AntennaArray array, double frequencyHz, Polarization polarization)
    {
        _response = new ArrayResponse(array, frequencyHz, polarization);
        _nodes = SphereQuadrature.For(SphereQuadrature.DegreeOfField(array.ExtentBetaA(frequencyHz)));

        // Imported fields come in any unit, and floats have little range.
        _responseUnit = _response.ElementPeak() is > 0 and var peak ? peak : 1;
    }

    public int Count => _excitations.Count;

    public void Add(Complex[] drives) => _excitations.Add(Interleaved(_response.Excitations(drives), 1));

    /// <summary>One set's power towards a direction, in the wanted polarisation.</summary>
    public double PowerOf(int set, Direction direction) => RowOf(_response.Uncoupled(direction).Co).PowerOf(_excitations[set]);

    /// <summary>Each set's power towards a direction, in the wanted polarisation.</summary>
    public double[] Powers(Direction direction) => [.. _excitations.Select(RowOf(_response.Uncoupled(direction).Co).PowerOf)];

    /// <summary>Each set's mean power over the sphere, in both polarisations.</summary>
    public double[] MeanPowers(Stage stage)
    {
        var means = new double[Count];
        foreach (var block in Blocks(_nodes, stage))
        {
            (Row Row, double Weight)[] rows =
            [
                .. from node in block
                let fields = _response.Uncoupled(node.Direction)
                from component in new[] { fields.Co, fields.Cross }
                where component.Length > 0
                select (RowOf(component), node.Weight),
            ];
            foreach (var (set, excitations) in _excitations.Index())
            {
                foreach (var (row, weight) in rows)
                {
                    means[set] += weight * row.PowerOf(excitations);
                }
            }
        }

        return means;
    }

    /// <summary>Each set's highest power over these directions, in the wanted polarisation.</summary>
    public double[] HighestPowers(Direction[] directions, Stage stage)
    {
        var highest = new double[Count];
        foreach (var block in Blocks(directions, stage))
        {
            var rows = Array.ConvertAll(block, direction => RowOf(_response.Uncoupled(direction).Co));
            foreach (var (set, excitations) in _excitations.Index())
            {
                foreach (var row in rows)
                {
                    highest[set] = Math.Max(highest[set], row.PowerOf(excitations));
                }
            }
        }

        return highest;
    }

    private static IEnumerable<T[]> Blocks<T>(T[] items, Stage stage)
    {
        foreach (var (index, block) in items.Chunk(BlockDirections).Index())
        {
            stage.Reached((double)index * BlockDirections / items.Length);
            yield return block;
        }
    }

    private static float[] Interleaved(Complex[] values, double scale)
    {
        var parts = new float[2 * values.Length];
        for (var element = 0; element < values.Length; element++)
        {
            parts[2 * element] = (float)(scale * values[element].Real);
            parts[(2 * element) + 1] = (float)(scale * values[element].Imaginary);
        }

        return parts;
    }

    private Row RowOf(Complex[] responses)
    {
        var forReal = Interleaved(responses, 1 / _responseUnit);
        var forImaginary = new float[forReal.Length];
        for (var real = 0; real < forReal.Length; real += 2)
        {
            forImaginary[real] = forReal[real + 1];
            forImaginary[real + 1] = forReal[real];
            forReal[real + 1] = -forReal[real + 1];
        }

        return new Row(forReal, forImaginary);
    }

    /// <summary>The responses a + jb in one direction, as (a, −b) and (b, a), so that each part of the field is a real dot product.</summary>
    private sealed record Row(float[] ForReal, float[] ForImaginary)
    {
        public double PowerOf(float[] excitations) =>
            new Complex(TensorPrimitives.Dot(ForReal, excitations), TensorPrimitives.Dot(ForImaginary, excitations)).Power();
    }
}
