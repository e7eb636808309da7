using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Elements;

/// <summary>Every element's position and own axes, in the array's frame. They are worked out once for each layout.</summary>
internal sealed class ElementFrames
{
    private static readonly ConditionalWeakTable<ArrayLayout, ElementFrames> Rolled = [];
    private static readonly ConditionalWeakTable<ArrayLayout, ElementFrames> Unrolled = [];
    private static readonly ConditionalWeakTable<ArrayLayout, ElementFrames> Unturned = [];

    private ElementFrames(ArrayLayout layout, Func<Direction, double, Rotation> orientationOf)
    {
        Orientations = [.. layout.Boresights.Zip(layout.RollsDeg, orientationOf)];
        PositionsM = new Coordinates(layout.PositionsM);
        X = new Coordinates([.. Orientations.Select(orientation => orientation.Axes.X)]);
        Y = new Coordinates([.. Orientations.Select(orientation => orientation.Axes.Y)]);
        Z = new Coordinates([.. Orientations.Select(orientation => orientation.Axes.Z)]);
    }

    /// <summary>From each element's own axes to the array's.</summary>
    public ImmutableArray<Rotation> Orientations { get; }

    public Coordinates PositionsM { get; }

    public Coordinates X { get; }

    public Coordinates Y { get; }

    public Coordinates Z { get; }

    /// <summary>With z along each boresight. A scalar pattern is the same at any roll, so it is given none.</summary>
    public static ElementFrames Of(AntennaArray array) =>
        array.IsPolarised
            ? Rolled.GetValue(array.Layout, layout => new(layout, Facing))
            : Unrolled.GetValue(array.Layout, layout => new(layout, (boresight, _) => Facing(boresight, 0)));

    /// <summary>With the array's own axes at every element, as embedded patterns have them.</summary>
    public static ElementFrames Parallel(AntennaArray array) =>
        Unturned.GetValue(array.Layout, layout => new(layout, (_, _) => Rotation.AboutZ(0)));

    private static Rotation Facing(Direction boresight, double rollDeg) =>
        Rotation.FromAngles(boresight.ThetaDeg, boresight.PhiDeg, rollDeg);
}
