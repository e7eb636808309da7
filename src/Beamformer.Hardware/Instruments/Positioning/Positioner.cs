using System.Diagnostics;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>Moves the probe, or turns the array before it, through Hamlib's rotctld.</summary>
internal sealed class Positioner : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly RotctldClient _client;
    private readonly PositionerOptions _options;

    private Positioner(RotctldClient client, PositionerOptions options, AxisLimits? own, Mounting mounting)
    {
        _client = client;
        _options = options;
        var isRoll = options.Mount.Kind == MountKind.RollOverAzimuth;
        var limits = (own ?? new AxisLimits(-180, 360, isRoll ? -180 : -90, isRoll ? 360 : 90)).Within(options.Limits);
        Require.That(!limits.IsEmpty, "positioner", $"the limits that were given leave nothing of its own, which are {own}.");
        if (options.Mount.Kind == MountKind.Azimuth)
        {
            var levelDeg = limits.Clamp(default).ElevationDeg;
            limits = limits with { MinElevationDeg = levelDeg, MaxElevationDeg = levelDeg };
        }

        Reach = new Reach(options.Mount, limits, mounting);
        Warnings = own is null ? [$"{options.Url.Name}: it does not tell its limits, so they are taken as {limits}."] : [];
    }

    public Reach Reach { get; }

    /// <summary>Where it last said that it was.</summary>
    public Pose Pose { get; private set; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads its limits and its position, and moves nothing.</summary>
    public static async Task<Positioner> ConnectAsync(string url, Mounting mounting, CancellationToken cancellation)
    {
        var options = new PositionerOptions(url);
        var client = await OpenAsync();
        try
        {
            var limits = await client.ReadLimitsAsync(cancellation);
            if (client.HasUnreadLines)
            {
                client.Dispose();
                client = await OpenAsync();
            }

            // A server that fills the limits with zeros has none to tell.
            var own = limits is { IsEmpty: false } && limits.MinAzimuthDeg < limits.MaxAzimuthDeg ? limits : null;
            return new Positioner(client, options, own, mounting) { Pose = await client.PositionAsync(cancellation) };
        }
        catch
        {
            client.Dispose();
            throw;
        }

        async Task<RotctldClient> OpenAsync() => new(await InstrumentConnection.OpenAsync(options.Url, options.ReplyTimeout, cancellation));
    }

    /// <summary>Returns once the probe is there and at rest. A move that fails or is cancelled is told to stop.</summary>
    public Task MoveAsync(Direction direction, CancellationToken cancellation) => MoveAsync(direction, turnDeg: null, cancellation);

    /// <summary>With a turn, it takes only a pose that leaves the room's axes so turned.</summary>
    public async Task MoveAsync(Direction direction, double? turnDeg, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var target = (turnDeg is null ? Reach.PoseFor(direction, Pose) : Reach.PoseFor(direction, turnDeg.Value, Pose))
            ?? throw new InstrumentException(
                Invariant($"{_options.Url.Name}: θ {direction.ThetaDeg:0.##}°, φ {direction.PhiDeg:0.##}° is beyond its limits.")
            );
        try
        {
            await StartAsync(target, cancellation);
            await ArriveAsync(target, cancellation);
        }
        catch (Exception error) when (error is InstrumentException or OperationCanceledException)
        {
            await _client.StopAsync();
            throw;
        }

        await Task.Delay(_options.Settle, cancellation);
    }

    public void Dispose() => _client.Dispose();

    private async Task StartAsync(Pose target, CancellationToken cancellation)
    {
        if (await _client.TryStartAsync(target, cancellation))
        {
            return;
        }

        // Some rotators count from −180° and some from 0°, and not all say which.
        var turned = target with { AzimuthDeg = target.AzimuthDeg + (target.AzimuthDeg < 0 ? 360 : -360) };
        if (Reach.Limits.Clamp(turned) != turned || !await _client.TryStartAsync(turned, cancellation))
        {
            throw Failure(target, "it refused; the position may be beyond its limits");
        }
    }

    private async Task ArriveAsync(Pose target, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var arrival = new Arrival(Pose, target, _options);
        while (true)
        {
            Pose = await _client.PositionAsync(cancellation);
            var elapsed = Stopwatch.GetElapsedTime(started);

            // A turntable has no second axis, whatever its controller reports for one.
            arrival.Observe(_options.Mount.Kind == MountKind.Azimuth ? target with { AzimuthDeg = Pose.AzimuthDeg } : Pose, elapsed);
            if (arrival.IsOver)
            {
                return;
            }

            if (arrival.HasStoppedShort || elapsed > _options.MoveTimeout)
            {
                var ending = arrival.HasStoppedShort
                    ? "it stopped"
                    : Invariant($"timed out after {_options.MoveTimeout.TotalMilliseconds} ms,");
                throw Failure(
                    target,
                    Invariant($"{ending} at {Pose}, {arrival.MissDeg:0.##}° away. If it can come no nearer, raise toleranceDeg, ")
                        + Invariant($"which is {_options.ToleranceDeg}; if it is slow, raise timeoutMs")
                );
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }

    private InstrumentException Failure(Pose target, string cause) => _client.Connection.Failure(RotctldClient.MoveCommand(target), cause);
}
