using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>The array's response at some nodes of a quadrature, at one frequency. The next block writes over it.</summary>
/// <param name="Directions">The nodes.</param>
/// <param name="Factors">For each node, what a wanted pattern's value is multiplied by: the quadrature's weight, and the phase to expect.</param>
/// <param name="Responses">For each hand, or just one for scalar fields: a row for each element, and a column for each node.</param>
internal sealed record SampleBlock(Direction[] Directions, Complex[] Factors, ComplexMatrix[] Responses);

/// <summary>
/// Samples an array all over the sphere and a band. It comes a block at a time and is not kept, since sampling again is quicker than
/// finding the memory for all of it. Floats are far finer than a fit's regularisation.
/// </summary>
internal sealed class ResponseSamples
{
    public const int BlockNodes = 256;

    private readonly AntennaArray _array;
    private readonly (double Hz, Complex Phase)[] _frequencies;
    private readonly int _vectorBits;

    public ResponseSamples(AntennaArray array, (double Hz, Complex Phase)[] frequencies, int vectorBits)
    {
        _array = array;
        _frequencies = frequencies;
        _vectorBits = vectorBits;
        Degree = SphereQuadrature.DegreeOfField(array.ExtentBetaA(frequencies[^1].Hz));
        Unit = array.ResponseAt(frequencies[0].Hz, Hands[0]).ElementPeak() is > 0 and var peak ? peak : 1;
    }

    /// <summary>The components of a vector field.</summary>
    public static Polarization[] Hands { get; } = [Polarization.Rhcp, Polarization.Lhcp];

    /// <summary>The array radiates no higher one.</summary>
    public int Degree { get; }

    /// <summary>What the responses have been divided by, since imported fields come in any unit.</summary>
    public double Unit { get; }

    public int Components => _array.IsPolarised ? Hands.Length : 1;

    /// <summary>For each element.</summary>
    public long Count => 2L * (Degree + 2) * (Degree + 1) * _frequencies.Length * Components;

    public IEnumerable<SampleBlock> Blocks(Action<double> reportFraction, CancellationToken cancellation)
    {
        var nodes = SphereQuadrature.For(Degree);
        var buffer = new ResponseBuffer(_array);
        ComplexMatrix[] matrices =
        [
            .. Enumerable.Range(0, Components).Select(_ => new ComplexMatrix(_array.Count, BlockNodes, _vectorBits)),
        ];
        var done = 0;
        foreach (var (hz, phase) in _frequencies)
        {
            var response = _array.ResponseAt(hz, Hands[0]);
            var centreRad = Math.Tau * hz / Units.SpeedOfLightMPerS * _array.Layout.PhaseCentreM;
            foreach (var block in nodes.Chunk(BlockNodes))
            {
                if (block.Length < BlockNodes)
                {
                    Array.ForEach(matrices, matrix => matrix.Clear());
                }

                foreach (var (column, (direction, weight)) in block.Index().Cancellable(cancellation))
                {
                    reportFraction((double)done++ / (nodes.Length * _frequencies.Length));
                    response.Fill(direction, buffer);
                    for (var component = 0; component < Components; component++)
                    {
                        matrices[component].SetColumn(column, component == 0 ? buffer.Co : buffer.Cross, Math.Sqrt(weight) / Unit);
                    }
                }

                yield return new SampleBlock(
                    Array.ConvertAll(block, node => node.Direction),
                    Array.ConvertAll(block, node =>
                        phase * Complex.FromPolarCoordinates(Math.Sqrt(node.Weight), centreRad.Dot(node.Direction.Unit))
                    ),
                    matrices
                );
            }
        }
    }
}
