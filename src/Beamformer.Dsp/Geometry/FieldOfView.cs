namespace Beamformer.Dsp.Geometry;

/// <summary>The directions that an array faces: all of them for a sphere, and half of them for a panel.</summary>
internal sealed class FieldOfView(ArrayLayout layout)
{
    // Of the array's size: elements this near to one plane cannot tell a direction from its mirror image.
    private const double FlatShare = 0.002;

    // Elements that look this nearly along their plane favour neither side of it.
    private const double LeastLean = 0.01;

    // 87° from a boresight. Beyond it, many elements give too little to measure or to steer with.
    private const double GrazingCosine = 0.05;

    private readonly Vector3D? _front = layout.IsRadial ? null : FrontOf(layout);

    /// <summary>Whether the array is flat and this is behind it, where a direction only mirrors one in front.</summary>
    public bool IsBehind(Direction direction) => _front?.Dot(direction.Unit) < 0;

    public bool Contains(Direction direction) =>
        !IsBehind(direction) && layout.Boresights.Any(boresight => boresight.Unit.Dot(direction.Unit) > GrazingCosine);

    /// <summary>The normal of the plane that holds every element, on the side that they all face, if there is such a plane.</summary>
    private static Vector3D? FrontOf(ArrayLayout layout)
    {
        Vector3D[] offsetsM = [.. layout.PositionsM.Select(positionM => positionM - layout.PositionsM[0])];
        var longestM = offsetsM.MaxBy(offsetM => offsetM.Length);
        if (longestM.Length == 0)
        {
            return null;
        }

        var along = longestM.Normalized();
        var toleranceM = FlatShare * longestM.Length;
        var facing = layout.Boresights.Aggregate(default(Vector3D), (sum, boresight) => sum + boresight.Unit);
        var acrossM = offsetsM.Select(along.Cross).MaxBy(productM => productM.Length);

        // A line lies in many planes, of which the one that it faces is taken.
        var normal = acrossM.Length > toleranceM ? acrossM : facing - (facing.Dot(along) * along);
        if (normal.Dot(facing) == 0)
        {
            return null;
        }

        var front = Math.Sign(normal.Dot(facing)) * normal.Normalized();
        var isFlat = offsetsM.All(offsetM => Math.Abs(offsetM.Dot(front)) <= toleranceM);
        return isFlat && layout.Boresights.All(boresight => boresight.Unit.Dot(front) > LeastLean) ? front : null;
    }
}
