namespace Beamformer.Dsp.Geometry;

/// <summary>
/// Where a valid keep-out zone lies. Every kind is all that is within some radius of an axis, where the radius may depend on the bearing
/// about it. For a horizon the axis is the nadir, and the bearing is the azimuth.
/// </summary>
internal sealed class ZoneShape
{
    // So that a direction on the edge is inside, whatever the rounding.
    private const double EdgeToleranceDeg = 1e-9;

    private readonly Rotation _toArray;

    // The edge's corners. The last is the first again, a turn later.
    private readonly double[] _bearingsDeg;
    private readonly double[] _radiiDeg;

    /// <param name="zone">The zone.</param>
    /// <param name="mounting">How the array stands.</param>
    /// <param name="growthDeg">Moves the edge outwards.</param>
    public ZoneShape(KeepOutZone zone, Mounting mounting, double growthDeg = 0)
    {
        double[] radiiDeg;
        double[] bearingsDeg = [0];
        if (zone.WidthDeg is { } widthDeg)
        {
            _toArray = zone.ThetaDeg is { } thetaDeg
                ? Rotation.FromAngles(thetaDeg, zone.PhiDeg ?? 0)
                : mounting.Towards(zone.AzimuthDeg ?? 0, zone.ElevationDeg ?? 0, rollDeg: 0);
            radiiDeg = [widthDeg / 2];
        }
        else
        {
            // Looking down, with x to the north, y is to the east.
            _toArray = mounting.Towards(azimuthDeg: 0, elevationDeg: -90, rollDeg: 180);
            radiiDeg = zone.Horizon is null
                ? [90 + (zone.BelowElevationDeg ?? 0)]
                : [.. zone.Horizon.Select(point => 90 + point.ElevationDeg)];
            bearingsDeg = zone.Horizon is null ? bearingsDeg : ZoneRules.RisingAzimuthsDeg(zone.Horizon);
        }

        _bearingsDeg = [.. bearingsDeg, bearingsDeg[0] + 360];
        _radiiDeg = [.. radiiDeg.Append(radiiDeg[0]).Select(radiusDeg => Math.Min(180, radiusDeg + growthDeg))];
    }

    public double LargestRadiusDeg => _radiiDeg.Max();

    public Direction At(double radiusDeg, double bearingDeg) => _toArray.Apply(Direction.FromAngles(radiusDeg, bearingDeg));

    public bool Contains(Direction direction)
    {
        var local = _toArray.Inverse.Apply(direction);
        return local.ThetaDeg <= RadiusDegAt(local.PhiDeg) + EdgeToleranceDeg;
    }

    /// <summary>Points along the edge, in order and with every corner, that are no farther apart than the step.</summary>
    public IEnumerable<Direction> Edge(double stepDeg)
    {
        // Fewer would not outline a narrow cone.
        const double LargestTurnDeg = 30;
        for (var corner = 0; corner + 1 < _radiiDeg.Length; corner++)
        {
            var (fromDeg, toDeg) = (_radiiDeg[corner], _radiiDeg[corner + 1]);
            var turnDeg = _bearingsDeg[corner + 1] - _bearingsDeg[corner];
            var widestDeg = Math.Clamp(90, Math.Min(fromDeg, toDeg), Math.Max(fromDeg, toDeg));
            var lengthDeg = double.Hypot(toDeg - fromDeg, turnDeg * Units.SinCosDeg(widestDeg).Sin);
            var steps = Math.Ceiling(Math.Max(lengthDeg / stepDeg, turnDeg / LargestTurnDeg));
            for (var step = 0; step < steps; step++)
            {
                yield return At(double.Lerp(fromDeg, toDeg, step / steps), _bearingsDeg[corner] + (turnDeg * step / steps));
            }
        }
    }

    /// <summary>At a step, the higher side.</summary>
    private double RadiusDegAt(double bearingDeg)
    {
        var wrappedDeg = _bearingsDeg[0] + ((((bearingDeg - _bearingsDeg[0]) % 360) + 360) % 360);
        var radiusDeg = 0.0;
        for (var corner = 0; corner + 1 < _radiiDeg.Length; corner++)
        {
            var (fromDeg, toDeg) = (_bearingsDeg[corner], _bearingsDeg[corner + 1]);
            if (fromDeg < toDeg && wrappedDeg >= fromDeg - EdgeToleranceDeg && wrappedDeg <= toDeg + EdgeToleranceDeg)
            {
                var share = Math.Clamp((wrappedDeg - fromDeg) / (toDeg - fromDeg), 0, 1);
                radiusDeg = Math.Max(radiusDeg, double.Lerp(_radiiDeg[corner], _radiiDeg[corner + 1], share));
            }
        }

        return radiusDeg;
    }
}
