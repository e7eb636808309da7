using System.Globalization;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Positioning;

/// <summary>The commands of Hamlib's rotctld.</summary>
internal sealed class RotctldClient(InstrumentConnection connection) : IDisposable
{
    private const string DumpState = "\\dump_state";
    private const int Tries = 4;
    private const int MaxStateLines = 64;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(50);

    public InstrumentConnection Connection => connection;

    /// <summary>After <see cref="ReadLimitsAsync"/>, whether more of its reply may still come.</summary>
    public bool HasUnreadLines { get; private set; }

    public static string MoveCommand(Pose pose) =>
        Invariant($"P {Math.Round(pose.AzimuthDeg, 4) + 0.0:0.00##} {Math.Round(pose.ElevationDeg, 4) + 0.0:0.00##}");

    /// <summary>Null if it does not tell them.</summary>
    public async Task<AxisLimits?> ReadLimitsAsync(CancellationToken cancellation)
    {
        List<string> lines = [];
        try
        {
            lines.Add((await connection.AskAsync(DumpState, cancellation)).Text);
            while (!IsLast(lines[^1]) && BareLimits(lines) is null && lines.Count < MaxStateLines)
            {
                lines.Add((await connection.ReadMoreAsync(DumpState, cancellation)).Text);
            }
        }
        catch (InstrumentException) when (connection.HasTimedOut)
        {
            // It is not Hamlib, or a version whose reply has no last line.
        }

        HasUnreadLines = lines is [] || !IsLast(lines[^1]);
        return NamedLimits(lines) ?? BareLimits(lines);
    }

    /// <summary>False if the position is beyond its limits, which Hamlib says with −1 up to 4.5, and with −21 from 4.6.</summary>
    public async Task<bool> TryStartAsync(Pose pose, CancellationToken cancellation)
    {
        var command = MoveCommand(pose);
        var reply = await AskAgainAsync(command, cancellation);
        return reply.Text switch
        {
            "RPRT 0" => true,
            "RPRT -1" or "RPRT -21" => false,
            _ => throw connection.Junk(command, reply, "RPRT 0"),
        };
    }

    public async Task<Pose> PositionAsync(CancellationToken cancellation)
    {
        var azimuthDeg = Angle(await AskAgainAsync("p", cancellation));
        return new Pose(azimuthDeg, Angle(await connection.ReadMoreAsync("p", cancellation)));

        double Angle(Reply reply) =>
            reply.Numbers(1) is [var degrees] && Reply.IsMeasured(degrees) ? degrees : throw connection.Junk("p", reply, "an angle");
    }

    /// <summary>Works on a connection that is out of step too, and is its last use.</summary>
    public Task StopAsync() => connection.AskLastAsync("S", CancellationToken.None);

    public void Dispose() => connection.Dispose();

    private static bool IsLast(string line) => line == "done" || line.StartsWith("RPRT", StringComparison.Ordinal);

    /// <summary>A time-out, an I/O error or a garbled reply on the serial line behind rotctld.</summary>
    private static bool IsPassing(Reply reply) => reply.Text is "RPRT -5" or "RPRT -6" or "RPRT -8";

    private static double? NumberOf(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static AxisLimits? LimitsOf(IEnumerable<string?> texts) =>
        texts.Select(NumberOf).ToArray() is [{ } minAzimuthDeg, { } maxAzimuthDeg, { } minElevationDeg, { } maxElevationDeg]
            ? new AxisLimits(minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg)
            : null;

    /// <summary>Older versions give their own number, the model's, and four bare limits.</summary>
    private static AxisLimits? BareLimits(List<string> lines) => LimitsOf(lines.Skip(2).Take(4));

    private static AxisLimits? NamedLimits(List<string> lines)
    {
        string[] keys = ["min_az=", "max_az=", "min_el=", "max_el="];
        var limits = LimitsOf(keys.Select(key => lines.Find(line => line.StartsWith(key, StringComparison.Ordinal))?[key.Length..]));
        return limits is not null && lines.Contains("rot_type=Az") ? limits with { MinElevationDeg = 0, MaxElevationDeg = 0 } : limits;
    }

    private async Task<Reply> AskAgainAsync(string command, CancellationToken cancellation)
    {
        var reply = await connection.AskAsync(command, cancellation);
        for (var tries = 1; IsPassing(reply); tries++)
        {
            if (tries == Tries)
            {
                throw connection.Failure(command, $"it answered {reply.Text} {Tries} times; check the rotator's power and serial cable");
            }

            await Task.Delay(RetryDelay, cancellation);
            reply = await connection.AskAsync(command, cancellation);
        }

        return reply;
    }
}
