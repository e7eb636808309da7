using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>Which antennas each one may excite, and the laws of distance that this coupling may follow.</summary>
internal sealed class Neighbourhood
{
    public const int Shells = 6;

    /// <summary>Three powers of the distance, and two of the configured patterns' overlap.</summary>
    public const int SmoothLaws = 5;

    /// <summary>The others are bumps, each about one distance, for whatever those miss.</summary>
    public const int Laws = SmoothLaws + 10;

    private const int AllUpTo = 100;
    private const int NearestInLargeArray = 43;
    private const double BumpsPerOctave = 3;

    private readonly AntennaArray _array;
    private readonly double _spacingM;

    public Neighbourhood(AntennaArray array, CancellationToken cancellation)
    {
        _array = array;
        var count = array.Count <= AllUpTo ? array.Count : NearestInLargeArray;
        Antennas = [.. Enumerable.Range(0, array.Count).Cancellable(cancellation).Select(antenna => Nearest(antenna, count))];
        var nearestM = Antennas.Select(antennas => DistanceM(antennas[0], antennas[Math.Min(1, count - 1)])).Order();
        _spacingM = Math.Max(nearestM.ElementAt(array.Count / 2), 1e-6 * array.RadiusM);
    }

    /// <summary>For each antenna, itself and then its neighbours.</summary>
    public int[][] Antennas { get; }

    /// <summary>Neighbours at like distances are alike in how far they stray from the law.</summary>
    public int ShellOf(int antenna, int slot) => (int)Math.Clamp(0.5 + (2 * Math.Log2(Spacings(antenna, slot))), 0, Shells - 1);

    /// <summary>By antenna, neighbour and law. Each is about 1 between nearest neighbours.</summary>
    public Complex[][][] LawsAt(ArrayResponse response, double peak)
    {
        var beta = Math.Tau * response.FrequencyHz / Units.SpeedOfLightMPerS;
        return
        [
            .. Antennas.Select(
                (antennas, antenna) => antennas.Select((_, slot) => slot == 0 ? new Complex[Laws] : LawsOf(antenna, slot)).ToArray()
            ),
        ];

        Complex[] LawsOf(int antenna, int slot)
        {
            var spacings = Spacings(antenna, slot);
            var wave = Complex.FromPolarCoordinates(1 / spacings, -beta * _spacingM * (spacings - 1));
            var overlap = Overlap(response, antenna, Antennas[antenna][slot]) / (peak * peak * spacings);
            var place = (BumpsPerOctave * Math.Log2(spacings)) + 1;
            var bumps = Enumerable.Range(0, Laws - SmoothLaws).Select(bump => Math.Max(0, 1 - Math.Abs(place - bump)) * wave);
            return [wave, wave / spacings, wave / (spacings * spacings), overlap, overlap / spacings, .. bumps];
        }
    }

    /// <summary>What one lone element sends to another, if each were in the other's far field.</summary>
    private Complex Overlap(ArrayResponse response, int from, int to)
    {
        var between = _array.PositionsM[to] - _array.PositionsM[from];
        if (_array.Imported?.IsEmbedded != false || between.Length == 0)
        {
            return 0;
        }

        // The two position phases together are the delay between them.
        var sent = response.VectorOf(from, Direction.Along(between));
        var taken = response.VectorOf(to, Direction.Along(-1 * between));
        return (sent.X * taken.X) + (sent.Y * taken.Y) + (sent.Z * taken.Z);
    }

    private double Spacings(int antenna, int slot) => Math.Max(0.5, DistanceM(antenna, Antennas[antenna][slot]) / _spacingM);

    private double DistanceM(int antenna, int other) => (_array.PositionsM[antenna] - _array.PositionsM[other]).Length;

    private int[] Nearest(int antenna, int count) =>
        [.. Enumerable.Range(0, _array.Count).OrderBy(other => other == antenna ? -1 : DistanceM(antenna, other)).Take(count)];
}
