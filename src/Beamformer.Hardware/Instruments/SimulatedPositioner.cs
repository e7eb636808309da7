using Beamformer.Dsp.Geometry;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>A rotctld that reaches the whole sphere at once. For one thread at a time.</summary>
internal sealed class SimulatedPositioner(Mounting mounting)
{
    // Kept as given, since a direction at the zenith has lost its azimuth.
    private (double AzimuthDeg, double ElevationDeg) _angles = mounting.ToAzimuthElevation(Direction.FromAngles(0, 0));
    private Direction _probe = Direction.FromAngles(0, 0);

    public Direction Probe
    {
        get => _probe;
        set => (_probe, _angles) = (value, mounting.ToAzimuthElevation(value));
    }

    public string? Answer(string line) =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [] or ["q" or "Q"] => null,
            ["p" or "\\get_pos"] => Invariant($"{_angles.AzimuthDeg:0.00}\n{_angles.ElevationDeg:0.00}"),
            ["P" or "\\set_pos", .. var angles] => Move(new Reply(string.Join(',', angles), IsBlock: false).Numbers(2)),
            ["S" or "\\stop"] => "RPRT 0",
            _ => "RPRT -4",
        };

    private string Move(double[]? angles)
    {
        if (angles is not [>= -180 and <= 450 and var azimuthDeg, >= -90 and <= 90 and var elevationDeg])
        {
            return "RPRT -1";
        }

        (_probe, _angles) = (mounting.ToDirection(azimuthDeg, elevationDeg), (azimuthDeg, elevationDeg));
        return "RPRT 0";
    }
}
