using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// Where a beam points, in the terms in which it was given. They matter beyond the direction, since they also fix the beam's roll.
/// </summary>
public readonly struct Aim
{
    private readonly bool _isAzimuthElevation;
    private readonly double _firstDeg;
    private readonly double _secondDeg;

    private Aim(bool isAzimuthElevation, double firstDeg, double secondDeg) =>
        (_isAzimuthElevation, _firstDeg, _secondDeg) = (isAzimuthElevation, firstDeg, secondDeg);

    /// <summary>In the array's frame.</summary>
    public static Aim FromAngles(double thetaDeg, double phiDeg) =>
        new(false, Require.Finite(thetaDeg, nameof(thetaDeg)), Require.Finite(phiDeg, nameof(phiDeg)));

    /// <summary>Through the array's mounting.</summary>
    public static Aim FromAzimuthElevation(double azimuthDeg, double elevationDeg) =>
        new(true, Require.Finite(azimuthDeg, nameof(azimuthDeg)), Require.Finite(elevationDeg, nameof(elevationDeg)));

    internal static Aim Of(IAimed beam) =>
        (beam.AzimuthDeg ?? beam.ElevationDeg) is null
            ? new(false, beam.ThetaDeg ?? 0, beam.PhiDeg ?? 0)
            : new(true, beam.AzimuthDeg ?? 0, beam.ElevationDeg ?? 0);

    internal Beam Turn(Beam beam) =>
        _isAzimuthElevation
            ? beam with
            {
                ThetaDeg = null,
                PhiDeg = null,
                AzimuthDeg = _firstDeg,
                ElevationDeg = _secondDeg,
            }
            : beam with
            {
                ThetaDeg = _firstDeg,
                PhiDeg = _secondDeg,
                AzimuthDeg = null,
                ElevationDeg = null,
            };

    internal bool IsSameAs(Aim other) =>
        (_isAzimuthElevation, _firstDeg, _secondDeg) == (other._isAzimuthElevation, other._firstDeg, other._secondDeg);

    internal Direction ToDirection(Mounting mounting) =>
        _isAzimuthElevation ? mounting.ToDirection(_firstDeg, _secondDeg) : Direction.FromAngles(_firstDeg, _secondDeg);

    internal Rotation ToRotation(Mounting mounting, double rollDeg) =>
        _isAzimuthElevation ? mounting.Towards(_firstDeg, _secondDeg, rollDeg) : Rotation.FromAngles(_firstDeg, _secondDeg, rollDeg);
}
