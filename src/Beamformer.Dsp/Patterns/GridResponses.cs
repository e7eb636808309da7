using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Patterns;

/// <summary>
/// Imported and learnt patterns are slow to evaluate. So each array keeps its elements' fields on the grid that it last drew, and at the
/// nodes that last gave its radiated power. A beam that is dragged at one frequency then costs only the sums.
/// </summary>
internal sealed class GridResponses(AntennaArray array, ArrayResponse response, Polarization polarization, Complex[] excitations)
{
    private const long MostGridValues = 4_000_000;
    private const long MostNodeValues = 1_000_000;

    private static readonly ConditionalWeakTable<AntennaArray, Kept<Complex[][][]>> LatestGrid = [];
    private static readonly ConditionalWeakTable<AntennaArray, Kept<Node[]>> LatestNodes = [];

    /// <summary>The field by row and column. Null if the grid is too much to keep.</summary>
    public Complex[][]? Field(int thetaSteps)
    {
        if (2L * thetaSteps * (thetaSteps + 1) * array.Count > MostGridValues)
        {
            return null;
        }

        var grid = Keep(LatestGrid, thetaSteps, () => SummedSpectrum.OnGrid(thetaSteps, direction => response.Uncoupled(direction).Co));
        return Array.ConvertAll(grid, row => Array.ConvertAll(row, Sum));
    }

    /// <summary>The mean power in both polarisations, by the quadrature of a degree. Null if its nodes are too much to keep.</summary>
    public double? MeanPower(int degree, CancellationToken cancellation)
    {
        // About 2·degree² nodes, each with two polarisations.
        if (4L * degree * degree * array.Count > MostNodeValues)
        {
            return null;
        }

        var nodes = Keep(LatestNodes, degree, () =>
            [
                .. SphereQuadrature
                    .For(degree)
                    .Cancellable(cancellation)
                    .Select(node => new Node(node.Weight, response.Uncoupled(node.Direction))),
            ]
        );
        return nodes.Cancellable(cancellation).Sum(node => node.Weight * (Sum(node.Fields.Co).Power() + Sum(node.Fields.Cross).Power()));
    }

    private Complex Sum(Complex[] fields) => fields.Apply(excitations) / array.Count;

    private T Keep<T>(ConditionalWeakTable<AntennaArray, Kept<T>> latest, int size, Func<T> make)
    {
        var key = (response.FrequencyHz, polarization, size);
        if (!latest.TryGetValue(array, out var kept) || kept.Key != key)
        {
            kept = new Kept<T>(key, make());
            latest.AddOrUpdate(array, kept);
        }

        return kept.Value;
    }

    private sealed record Node(double Weight, (Complex[] Co, Complex[] Cross) Fields);

    private sealed record Kept<T>((double FrequencyHz, Polarization Polarization, int Size) Key, T Value);
}
