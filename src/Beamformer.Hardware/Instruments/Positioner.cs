using System.Diagnostics;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>Moves the probe, through Hamlib's rotctld.</summary>
internal sealed class Positioner : IDisposable
{
    // rotctld prints two decimals.
    private const double ResolutionDeg = 0.01;
    private const string Accepted = "RPRT 0";
    private const string Refused = "RPRT -1";

    private static readonly Dictionary<string, int> DefaultPorts = new() { ["rotctld"] = 4533 };
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly InstrumentConnection _connection;
    private readonly Options _options;

    private Positioner(InstrumentConnection connection, Options options) => (_connection, _options) = (connection, options);

    public static void Validate(string url) => Parse(url);

    public static async Task<Positioner> ConnectAsync(string url, CancellationToken cancellation)
    {
        var options = Parse(url);
        var replyTimeout = TimeSpan.FromSeconds(Math.Min(5, options.MoveTimeout.TotalSeconds));
        var positioner = new Positioner(await InstrumentConnection.OpenAsync(options.Url, replyTimeout, cancellation), options);
        try
        {
            await positioner.PositionAsync(cancellation);
            return positioner;
        }
        catch
        {
            positioner.Dispose();
            throw;
        }
    }

    /// <summary>Returns once the probe is there and at rest. A move that fails or is cancelled is told to stop.</summary>
    public async Task MoveAsync(double azimuthDeg, double elevationDeg, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!double.IsFinite(azimuthDeg + elevationDeg))
        {
            throw _connection.Failure(Command(azimuthDeg, elevationDeg), "the angles must be finite");
        }

        try
        {
            await StartAsync(azimuthDeg, elevationDeg, cancellation);
            await ArriveAsync((azimuthDeg, elevationDeg), cancellation);
        }
        catch (Exception error) when (error is InstrumentException or OperationCanceledException)
        {
            await _connection.AskLastAsync("S", CancellationToken.None);
            throw;
        }

        await Task.Delay(_options.Settle, cancellation);
    }

    public void Dispose() => _connection.Dispose();

    private static Options Parse(string text)
    {
        var url = new InstrumentUrl(text, DefaultPorts);
        url.AllowOnly("toleranceDeg", "timeoutMs", "settleMs");
        return new(
            url,
            url.Number("toleranceDeg", 0.5, ResolutionDeg, 45),
            url.Timeout(120_000),
            TimeSpan.FromMilliseconds(url.Number("settleMs", 200, 0, 600_000))
        );
    }

    private static string Command(double azimuthDeg, double elevationDeg) =>
        Invariant($"P {Math.Round(azimuthDeg, 4) + 0.0:0.00##} {Math.Round(elevationDeg, 4) + 0.0:0.00##}");

    private static double ApartDeg((double AzimuthDeg, double ElevationDeg) a, (double AzimuthDeg, double ElevationDeg) b) =>
        Math.Max(Math.Abs(Math.IEEERemainder(a.AzimuthDeg - b.AzimuthDeg, 360)), Math.Abs(a.ElevationDeg - b.ElevationDeg));

    private async Task StartAsync(double azimuthDeg, double elevationDeg, CancellationToken cancellation)
    {
        var command = Command(azimuthDeg, elevationDeg);
        var reply = await _connection.AskAsync(command, cancellation);
        if (reply.Text == Refused && azimuthDeg is < 0 or > 180)
        {
            // Some rotators count from −180° and some from 0°.
            reply = await _connection.AskAsync(Command(azimuthDeg - (360 * Math.Sign(azimuthDeg)), elevationDeg), cancellation);
        }

        if (reply.Text != Accepted)
        {
            throw reply.Text == Refused
                ? _connection.Failure(command, $"it refused with {Refused}; the position may be beyond its limits")
                : _connection.Junk(command, reply, Accepted);
        }
    }

    private async Task ArriveAsync((double AzimuthDeg, double ElevationDeg) target, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var before = (double.NaN, double.NaN);
        while (true)
        {
            // Within the tolerance is not enough, since a probe that still moves spoils the phases.
            var now = await PositionAsync(cancellation);
            if (
                ApartDeg(now, target) <= ResolutionDeg
                || (ApartDeg(now, target) <= _options.ToleranceDeg && ApartDeg(now, before) <= _options.ToleranceDeg / 10)
            )
            {
                return;
            }

            if (Stopwatch.GetElapsedTime(started) > _options.MoveTimeout)
            {
                throw _connection.Failure(
                    Command(target.AzimuthDeg, target.ElevationDeg),
                    Invariant(
                        $"timed out after {_options.MoveTimeout.TotalMilliseconds} ms, at azimuth {now.AzimuthDeg}° and elevation {now.ElevationDeg}°"
                    )
                );
            }

            before = now;
            await Task.Delay(PollInterval, cancellation);
        }
    }

    private async Task<(double AzimuthDeg, double ElevationDeg)> PositionAsync(CancellationToken cancellation)
    {
        return (Angle(await _connection.AskAsync("p", cancellation)), Angle(await _connection.ReadMoreAsync("p", cancellation)));

        double Angle(Reply reply) =>
            reply.Numbers(1) is [var degrees] && Reply.IsMeasured(degrees) ? degrees : throw _connection.Junk("p", reply, "an angle");
    }

    private sealed record Options(InstrumentUrl Url, double ToleranceDeg, TimeSpan MoveTimeout, TimeSpan Settle);
}
