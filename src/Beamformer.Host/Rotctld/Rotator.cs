using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Rotctld;

/// <summary>As a tracker gives it: an elevation over 90° looks back over the zenith.</summary>
internal sealed record Position(double AzimuthDeg, double ElevationDeg)
{
    public const double MinAzimuthDeg = -180;
    public const double MaxAzimuthDeg = 450;
    public const double MinElevationDeg = -90;
    public const double MaxElevationDeg = 180;

    public Pointing Pointing =>
        ElevationDeg > 90 ? new(true, 180 - ElevationDeg, (AzimuthDeg + 540) % 360) : new(true, ElevationDeg, Wrapped(AzimuthDeg));

    public static double Wrapped(double azimuthDeg) => azimuthDeg is >= 0 and < 360 ? azimuthDeg : ((azimuthDeg % 360) + 360) % 360;
}

/// <summary>One beam as an antenna rotator, shared by every client of a rotctld port. It never takes the array out of the safe state.</summary>
internal sealed class Rotator(StatusOperations status, TrackerOperations trackers)
{
    private readonly Kept<Position> _asked = new();
    private volatile Position? _lastAsked;

    /// <summary>The beam that it turns, counted from 1.</summary>
    public int BeamNumber { get; init; } = 1;

    public string Name => status.Setup.Name;

    /// <summary>
    /// In the tracker's own terms while its last position holds, since it compares the two to see whether it has arrived.
    /// </summary>
    public Position Position
    {
        get
        {
            var snapshot = status.Snapshot;
            if (_asked.ValueIn(snapshot) is { } asked)
            {
                return asked;
            }

            // Another port's move is a new steering too, but leaves this beam where it was.
            var last = _lastAsked;
            var beam = snapshot.Steering.CommandToEdit?.Beams.ElementAtOrDefault(BeamNumber - 1);
            return beam is null || Pointing.Of(beam) == last?.Pointing ? last ?? new Position(0, 0) : PositionOf(beam);
        }
    }

    public async Task TurnAsync(Caller caller, Position position)
    {
        Require.InRange(position.AzimuthDeg, Position.MinAzimuthDeg, Position.MaxAzimuthDeg, "azimuth");
        Require.InRange(position.ElevationDeg, Position.MinElevationDeg, Position.MaxElevationDeg, "elevation");
        var before = status.Snapshot;
        if (before.Hardware.State == ArrayState.Faulted)
        {
            throw new HardwareFaultException(before.Hardware.LastFault ?? "A link is down.");
        }

        before.RequireNotMeasuring();
        try
        {
            var turned = await trackers.TurnAsync(caller, BeamNumber, position.Pointing);
            _lastAsked = position;
            _asked.Set(position, turned ?? before.Steering);
        }
        catch (ConflictException) when (caller.IsVoid)
        {
            // It came before a "safe", and a later beam has superseded it. That is no failure, and a tracker disengages after a few of
            // those.
        }
    }

    private Position PositionOf(Beam beam)
    {
        var pointing = Pointing.Of(beam).AsCompass(status.Setup.Array.Mounting);
        return new Position(Position.Wrapped(pointing.TurnDeg), pointing.TiltDeg);
    }
}
