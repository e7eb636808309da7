using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Scans;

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

/// <summary>The array as an antenna rotator, shared by every rotctld client. It turns the first beam, and never turns one on.</summary>
internal sealed class Rotator(ArrayController controller)
{
    private readonly Kept<Position> _asked = new(controller);

    public string Name => controller.Setup.Name;

    /// <summary>In the tracker's own terms while its last position holds, since it compares the two to see whether it has arrived.</summary>
    public Position Position => _asked.Value ?? (controller.LastCommand is { } command ? PositionOf(command.Beams[0]) : new Position(0, 0));

    public async Task TurnAsync(Position position, string source)
    {
        Require.InRange(position.AzimuthDeg, Position.MinAzimuthDeg, Position.MaxAzimuthDeg, "azimuth");
        Require.InRange(position.ElevationDeg, Position.MinElevationDeg, Position.MaxElevationDeg, "elevation");
        controller.RequireUnreserved();
        var (identity, snapshot) = (controller.CommandIdentity, controller.Snapshot);
        if (snapshot.Hardware.State == ArrayState.Faulted)
        {
            throw new HardwareFaultException(snapshot.Hardware.LastFault ?? "A link is down.");
        }

        // Bare codes, such as a walk's, are no beam to turn.
        var holdsBeam = snapshot.Commanded is { Solution: not null } or { Scan: not null } && controller.LastCommand is not null;
        _asked.Set(
            position,
            (holdsBeam ? await controller.AmendAsync(() => Turned(controller.LastCommand!, position), source) : null) ?? identity
        );
    }

    private static BeamCommand Turned(BeamCommand command, Position position) =>
        command with
        {
            Beams = [position.Pointing.Turning(command.Beams[0]), .. command.Beams.Skip(1)],
        };

    private Position PositionOf(Beam beam)
    {
        var pointing = Pointing.Of(beam).AsCompass(controller.Setup.Array.Mounting);
        return new Position(Position.Wrapped(pointing.TurnDeg), pointing.TiltDeg);
    }
}
