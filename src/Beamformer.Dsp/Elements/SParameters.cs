using System.Collections.Immutable;
using System.Numerics;

namespace Beamformer.Dsp.Elements;

/// <summary>A network's scattering matrix at rising frequencies.</summary>
public sealed class SParameters
{
    private readonly Complex[][,] _matrices;

    /// <summary>
    /// One square matrix for each frequency, indexed [out, in] with ports counted from 0. They must not change afterwards.
    /// </summary>
    public SParameters(IEnumerable<double> frequenciesHz, IEnumerable<Complex[,]> matrices)
    {
        FrequenciesHz = [.. frequenciesHz];
        _matrices = [.. matrices];
        Require.That(_matrices.Length > 0 && _matrices.Length == FrequenciesHz.Length, nameof(matrices), "give one for each frequency.");
        Require.That(
            FrequenciesHz.Zip(FrequenciesHz.Skip(1)).All(pair => pair.First < pair.Second),
            nameof(frequenciesHz),
            "they must rise."
        );
        Require.That(
            _matrices.All(matrix => matrix.GetLength(0) == Ports && matrix.GetLength(1) == Ports),
            nameof(matrices),
            "they must be square, and of one size."
        );
    }

    /// <summary>The number of ports.</summary>
    public int Ports => _matrices[0].GetLength(0);

    /// <summary>The frequencies at which it is known.</summary>
    public ImmutableArray<double> FrequenciesHz { get; }

    /// <summary>The matrix at a frequency: linear between its neighbours, and the nearest one beyond the ends.</summary>
    public Complex[,] At(double frequencyHz)
    {
        var (below, above, share) = Bracket.Of(FrequenciesHz, frequencyHz);
        var matrix = new Complex[Ports, Ports];
        for (var row = 0; row < Ports; row++)
        {
            for (var column = 0; column < Ports; column++)
            {
                matrix[row, column] = ((1 - share) * _matrices[below][row, column]) + (share * _matrices[above][row, column]);
            }
        }

        return matrix;
    }
}
