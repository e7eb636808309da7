using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>Where the probe antenna stands, in the array's frame.</summary>
/// <param name="ThetaDeg">From +z.</param>
/// <param name="PhiDeg">From +x towards +y.</param>
/// <param name="DistanceM">From the array's origin. Null for the far field.</param>
public sealed record ProbePosition(double ThetaDeg, double PhiDeg, double? DistanceM = null)
{
    private const double TetrahedronThetaDeg = 55;
    private const double LeastApartDeg = 30;

    internal Direction Direction => Direction.FromAngles(ThetaDeg, PhiDeg);

    /// <summary>Positions to add to those already used, so that every element is well seen. A whole sphere needs four.</summary>
    public static ProbePosition[] Suggest(AntennaArray array, double frequencyHz, IReadOnlyList<ProbePosition> used, int count) =>
        SuggestCancellably(array, frequencyHz, used, count, CancellationToken.None);

    internal static ProbePosition[] SuggestCancellably(
        AntennaArray array,
        double frequencyHz,
        IReadOnlyList<ProbePosition> used,
        int count,
        CancellationToken cancellation
    )
    {
        ProbePosition[] tetrahedron =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(i => new ProbePosition(
                    i < 2 ? TetrahedronThetaDeg : 180 - TetrahedronThetaDeg,
                    45 + (180 * (i % 2)) + (90 * (i / 2))
                )),
        ];
        var unused = tetrahedron.Where(corner => used.All(other => other.Direction.AngleToDeg(corner.Direction) > 5)).ToArray();
        if (
            (array.IsGeodesic || (array.Layout.IsGeodesic && array.Patch is { IsCircular: true }))
            && unused.Length + used.Count == 4
            && count <= unused.Length
        )
        {
            return unused[..count];
        }

        var candidates = GeodesicSphere
            .Directions(3)
            .Where(new FieldOfView(array.Layout).Contains)
            .Select(at => new ProbePosition(Math.Round(at.ThetaDeg), Math.Round(at.PhiDeg)));
        return Choose(array, frequencyHz, candidates, used, count, cancellation);
    }

    /// <summary>The best of some positions to add to those already used.</summary>
    internal static ProbePosition[] Choose(
        AntennaArray array,
        double frequencyHz,
        IEnumerable<ProbePosition> among,
        IReadOnlyList<ProbePosition> used,
        int count,
        CancellationToken cancellation
    )
    {
        // Each element's variance goes as the inverse of the power with which it has been seen.
        double[] Seen(ProbePosition probe) =>
            Array.ConvertAll(probe.Response(array, frequencyHz, Polarization.Theta), value => value.Power());
        var candidates = among.Cancellable(cancellation).ToDictionary(probe => probe, Seen);
        var floor = 0.02 * candidates.Values.Max(powers => powers.Max());
        var chosen = new List<ProbePosition>();
        for (
            var coverage = used.Cancellable(cancellation).Select(Seen).Aggregate(new double[array.Count], Added);
            chosen.Count < count;
            coverage = Added(coverage, candidates[chosen[^1]])
        )
        {
            // The same direction again would tell nothing new of the geometry.
            var fresh = candidates
                .Where(candidate => chosen.All(other => other.Direction.AngleToDeg(candidate.Key.Direction) > LeastApartDeg))
                .ToArray();
            chosen.Add(
                (fresh.Length > 0 ? fresh : [.. candidates])
                    .Cancellable(cancellation)
                    .MinBy(candidate => array.LiveElements.Sum(element => 1 / (floor + coverage[element] + candidate.Value[element])))
                    .Key
            );
        }

        return [.. chosen];

        static double[] Added(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];
    }

    /// <summary>What the probe gets from each element. Close by, each has its own range and its own angle to it.</summary>
    internal Complex[] Response(AntennaArray array, double frequencyHz, Polarization polarization)
    {
        var response = new ArrayResponse(array, frequencyHz, polarization);
        return DistanceM is { } distanceM
            ? NearField.At(array, response, distanceM * Direction.Unit, ArrayResponse.Basis(polarization, Direction).Co)
            : response.At(Direction).Co;
    }

    internal ProbePosition Validated(AntennaArray array)
    {
        Require.InRange(ThetaDeg, 0, 180, "probe.thetaDeg");
        Require.Finite(PhiDeg, "probe.phiDeg");
        Require.InRange(DistanceM ?? 1e6, 1.2 * array.RadiusM, 1e6, "probe.distanceM");
        return this;
    }
}
