using System.Collections.Immutable;
using static System.FormattableString;

namespace Beamformer.Dsp.Geometry;

/// <summary>Where the elements are, which way each faces, and how each is rolled, in wiring order. Immutable.</summary>
public sealed class ArrayLayout
{
    /// <summary>Neighbours on a geodesic sphere are this many radii apart, over √N.</summary>
    internal const double GeodesicSpacingFactor = 3.83;

    private const double MinAxisRatio = 0.1;
    private const double MaxAxisRatio = 10;

    // Positions and boresights that were printed to five or six digits still count as a sphere's.
    private const double SphereTolerance = 2e-5;
    private const double RadialToleranceDeg = 0.005;

    // A ring that lies on a dome's rim is kept whole.
    private const double RimToleranceDeg = 1e-6;

    private ArrayLayout(
        double radiusM,
        IEnumerable<Vector3D> positionsM,
        IEnumerable<Direction> boresights,
        IEnumerable<double>? rollsDeg = null
    )
    {
        RadiusM = radiusM;
        PositionsM = [.. positionsM];
        Boresights = [.. boresights];
        RollsDeg = [.. rollsDeg ?? new double[Count]];
        ImmutableArray<Direction> bearings =
        [
            .. PositionsM.Zip(Boresights, (position, boresight) => position.Length > 0 ? Direction.Along(position) : boresight),
        ];
        IsRadial = bearings.Zip(Boresights).All(pair => pair.First.AngleToDeg(pair.Second) < RadialToleranceDeg);
        Bearings = IsRadial ? Boresights : bearings;
        IsSphere = IsRadial && PositionsM.All(position => position.Length / radiusM > 1 - SphereTolerance);
    }

    /// <summary>The distance from the origin to the farthest element.</summary>
    public double RadiusM { get; }

    /// <summary>The number of elements.</summary>
    public int Count => PositionsM.Length;

    /// <summary>Each element's position.</summary>
    public ImmutableArray<Vector3D> PositionsM { get; }

    /// <summary>The way that each element faces.</summary>
    public ImmutableArray<Direction> Boresights { get; }

    /// <summary>
    /// Each element's turn about its boresight, anticlockwise as seen from in front. At 0 its x axis is the boresight's θ̂, which for an
    /// element that faces +z is +x.
    /// </summary>
    public ImmutableArray<double> RollsDeg { get; }

    /// <summary>The direction of each position from the origin. An element at the origin has its boresight.</summary>
    internal ImmutableArray<Direction> Bearings { get; }

    /// <summary>Whether every element faces away from the origin.</summary>
    internal bool IsRadial { get; }

    /// <summary>Whether the elements face outwards from one sphere about the origin, all over it or not.</summary>
    internal bool IsSphere { get; }

    /// <summary>Whether it is a whole geodesic sphere.</summary>
    internal bool IsGeodesic { get; private init; }

    /// <summary>
    /// The point that a wanted pattern's phase is referred to: the origin where the elements face away from it, and else their mean.
    /// </summary>
    internal Vector3D PhaseCentreM => IsRadial ? default : 1.0 / Count * PositionsM.Aggregate((sum, position) => sum + position);

    /// <summary>How far the elements stand in front of the phase centre: a sphere's radius, and 0 for a panel.</summary>
    internal double DepthM
    {
        get
        {
            var centreM = PhaseCentreM;
            return IsRadial ? RadiusM : PositionsM.Zip(Boresights).Average(pair => (pair.First - centreM).Dot(pair.Second.Unit));
        }
    }

    /// <summary>The surface that an element has to itself. It is kept, since a live view asks with every frame.</summary>
    internal double CellAreaM2 => field > 0 ? field : field = CellArea.MeanM2(this);

    internal bool HasRolls => RollsDeg.Any(rollDeg => rollDeg != 0);

    /// <summary>The distance between neighbours that decides grating lobes, where a grid gives it.</summary>
    internal double? GridSpacingM { get; private init; }

    /// <summary>The surface that each element stands for, over the mean. Null where they count alike.</summary>
    internal double[]? AreaShares { get; private init; }

    /// <summary>An equal-area geodesic sphere of 10v² + 2 elements, numbered by θ and then by φ.</summary>
    /// <param name="subdivisions">v, from 1 to 100.</param>
    /// <param name="radiusM">The sphere's radius.</param>
    public static ArrayLayout Geodesic(int subdivisions, double radiusM)
    {
        Require.Positive(radiusM, nameof(radiusM));
        var directions = GeodesicSphere.Directions(subdivisions);
        return new ArrayLayout(radiusM, directions.Select(direction => radiusM * direction.Unit), directions)
        {
            IsGeodesic = true,
            GridSpacingM = GeodesicSpacingFactor * radiusM / Math.Sqrt(directions.Length),
        };
    }

    /// <summary>A sphere of n rings, at θ = (k + ½)·180°/n, each of 2n elements from φ = 0. They are numbered by θ and then by φ.</summary>
    /// <param name="rings">n, from 2 to 223.</param>
    /// <param name="radiusM">The sphere's radius.</param>
    public static ArrayLayout Equiangular(int rings, double radiusM)
    {
        Require.Positive(radiusM, nameof(radiusM));
        var directions = EquiangularSphere.Directions(rings);
        return new ArrayLayout(radiusM, directions.Select(direction => radiusM * direction.Unit), directions)
        {
            GridSpacingM = Math.PI * radiusM / rings,
            AreaShares = EquiangularSphere.AreaShares(rings),
        };
    }

    /// <summary>Elements anywhere, such as on a panel, on facets or in a ring.</summary>
    /// <param name="positionsM">In wiring order.</param>
    /// <param name="boresights">With none, each faces away from the origin, and one at the origin faces +z.</param>
    /// <param name="rollsDeg">As in <see cref="RollsDeg"/>. With none, all are 0.</param>
    public static ArrayLayout Of(
        IReadOnlyList<Vector3D> positionsM,
        IReadOnlyList<Direction>? boresights = null,
        IReadOnlyList<double>? rollsDeg = null
    )
    {
        var radiusM = Require.Positive(FarthestM(positionsM), nameof(positionsM));
        RequireOneEach(boresights?.Count, positionsM.Count, nameof(boresights));
        RequireOneEach(rollsDeg?.Count, positionsM.Count, nameof(rollsDeg));
        Require.That(boresights?.All(boresight => boresight.Unit.Length > 0) ?? true, nameof(boresights), "one has no direction.");
        Require.That(rollsDeg?.All(double.IsFinite) ?? true, nameof(rollsDeg), "one is not a finite number.");
        var outwards = positionsM.Select(position => position.Length > 0 ? Direction.Along(position) : Direction.FromAngles(0, 0));
        return new ArrayLayout(radiusM, positionsM, boresights ?? outwards, rollsDeg);
    }

    /// <summary>Stretches a sphere along z into a spheroid. Each element then faces along the surface's normal.</summary>
    /// <param name="axisRatio">The polar radius over the equatorial one, from 0.1 to 10.</param>
    public ArrayLayout ToSpheroid(double axisRatio)
    {
        Require.InRange(axisRatio, MinAxisRatio, MaxAxisRatio, nameof(axisRatio));
        Require.That(IsSphere, nameof(axisRatio), "only a sphere can be stretched into a spheroid.");
        if (axisRatio == 1)
        {
            return this;
        }

        Vector3D[] positionsM = [.. PositionsM.Select(position => position with { Z = position.Z * axisRatio })];
        var normals = Boresights.Select(outward => Direction.Along(outward.Unit with { Z = outward.Unit.Z / axisRatio }));

        // Neighbours move apart as the square root of the surface that is between them.
        var stretch = Boresights.Average(outward => Math.Sqrt(double.Hypot(axisRatio * outward.SinTheta, outward.Unit.Z)));
        return new ArrayLayout(FarthestM(positionsM), positionsM, normals, RollsDeg)
        {
            GridSpacingM = GridSpacingM * stretch,
            AreaShares = AreaShares,
        };
    }

    /// <summary>Leaves out the elements whose positions lie beyond an angle from +z. The rest keep their order.</summary>
    /// <param name="maxThetaDeg">From 0 to 180. A hemisphere, with its rim, is 90.</param>
    public ArrayLayout ToDome(double maxThetaDeg)
    {
        Require.InRange(maxThetaDeg, 0, 180, nameof(maxThetaDeg));
        int[] kept = [.. Enumerable.Range(0, Count).Where(element => Bearings[element].ThetaDeg <= maxThetaDeg + RimToleranceDeg)];
        if (kept.Length == Count)
        {
            return this;
        }

        T[] Kept<T>(IReadOnlyList<T> values) => Array.ConvertAll(kept, element => values[element]);

        var radiusM = FarthestM(Kept(PositionsM));
        var leastDeg = Bearings.Where((_, element) => PositionsM[element].Length > 0).Min(bearing => bearing.ThetaDeg);
        Require.That(radiusM > 0, nameof(maxThetaDeg), Invariant($"it leaves no array; the first elements are at θ = {leastDeg:0.###}°."));
        return new ArrayLayout(IsSphere ? RadiusM : radiusM, Kept(PositionsM), Kept(Boresights), Kept(RollsDeg))
        {
            GridSpacingM = GridSpacingM,
            AreaShares = AreaShares is null ? null : Kept(AreaShares),
        };
    }

    /// <summary>The same elements with other rolls.</summary>
    /// <param name="rollsDeg">As in <see cref="RollsDeg"/>.</param>
    public ArrayLayout WithRolls(IReadOnlyList<double> rollsDeg) =>
        new(RadiusM, PositionsM, Boresights, Of(PositionsM, Boresights, rollsDeg).RollsDeg)
        {
            IsGeodesic = IsGeodesic,
            GridSpacingM = GridSpacingM,
            AreaShares = AreaShares,
        };

    internal ArrayLayout WithAreaShares(double[] shares) => new(RadiusM, PositionsM, Boresights, RollsDeg) { AreaShares = shares };

    private static double FarthestM(IEnumerable<Vector3D> positionsM) =>
        positionsM.Select(position => position.Length).Aggregate(0.0, Math.Max);

    private static void RequireOneEach(int? given, int count, string place) =>
        Require.That(given is null || given == count, place, $"there are {given} for {count} positions; give one for each.");
}
