namespace Beamformer.Dsp.Geometry;

/// <summary>The grid of equal steps in θ and φ: n rings of 2n points, with none on a pole.</summary>
internal static class EquiangularSphere
{
    // The most whose 2n² points stay within Limits.MaxPositions.
    private const int MaxRings = 223;

    /// <summary>The points in wiring order: by θ, then by φ. Configurations depend on this order, so it can never change.</summary>
    public static Direction[] Directions(int rings)
    {
        Require.InRange(rings, 2, MaxRings, nameof(rings));
        return
        [
            .. from ring in Enumerable.Range(0, rings)
            from column in Enumerable.Range(0, 2 * rings)
            select Direction.FromAngles(180 * (ring + 0.5) / rings, 180.0 * column / rings),
        ];
    }

    /// <summary>Each point's weight in Fejér's first quadrature, over the mean. They are nearly (π/2)·sin θ.</summary>
    public static double[] AreaShares(int rings)
    {
        double ShareOf(int ring) =>
            1 - Enumerable.Range(1, rings / 2).Sum(k => 2 * double.CosPi(k * ((2.0 * ring) + 1) / rings) / ((4 * k * k) - 1));

        return [.. Enumerable.Range(0, rings).SelectMany(ring => Enumerable.Repeat(ShareOf(ring), 2 * rings))];
    }
}
