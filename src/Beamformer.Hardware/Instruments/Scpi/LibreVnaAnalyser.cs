using System.Diagnostics;
using System.Numerics;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>The LibreVNA, through the server in its GUI program.</summary>
internal sealed class LibreVnaAnalyser(InstrumentUrl url) : NetworkAnalyser(url, ErrorReporting.Esr)
{
    private const string Finished = ":VNA:ACQ:FIN?";
    private const string Run = ":VNA:ACQ:RUN";
    private const string Single = ":VNA:ACQ:SINGLE";

    private string _trigger = Run;
    private bool _wasRunning;

    protected override string FrequencyHeader => ":VNA:FREQ:CENT";

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        for (var lines = $"{_trigger}\n{Finished}"; !await IsFinishedAsync(lines, cancellation); lines = Finished)
        {
            if (Stopwatch.GetElapsedTime(started) > Client.Connection.Timeout)
            {
                throw Client.Connection.Failure(
                    Finished,
                    Invariant($"timed out, with no sweep finished within {Client.Connection.Timeout.TotalMilliseconds} ms")
                );
            }

            await Task.Delay(2, cancellation);
        }

        // Two points of [x,re,im].
        var query = $":VNA:TRAC:DATA? {Parameter}";
        var reply = await Client.QueryAsync(query, cancellation);
        var values = await Client.ValuesAsync(
            query,
            reply with
            {
                Text = reply.Text.Replace("[", "").Replace("]", ""),
            },
            6,
            isLittleEndian: false,
            cancellation
        );
        return new Complex(values[1] + values[4], values[2] + values[5]) / 2;
    }

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        await RequireDeviceAsync(cancellation);
        _wasRunning = await Client.TryQueryAsync($"{Run}?", cancellation) == "TRUE";
        Setting[] settings =
        [
            new(":DEV:MODE", "VNA"),
            new(Single, "TRUE"),
            new(":VNA:SWEEP", "FREQUENCY"),
            new(":VNA:ACQ:POINTS", "2"),
            new(":VNA:ACQ:IFBW", BandwidthHz),
            new(":VNA:ACQ:AVG", "1"),
            new(":VNA:FREQ:SPAN"),
            new(FrequencyHeader),
        ];
        await NoteAsync(settings, cancellation);
        await SetAsync(settings, cancellation);
        await Client.SendAsync(":VNA:FREQ:ZERO", cancellation);

        // From 1.6.2, a repeated SINGLE does nothing while a sweep runs. A program too old to have RUN does restart on it.
        _trigger = await Client.TryAsync(Run, cancellation) is [] ? Run : $"{Single} TRUE";
    }

    protected override async Task TidyAsync(CancellationToken cancellation)
    {
        if (_wasRunning)
        {
            await Client.SendAsync(Run, cancellation);
        }
    }

    /// <summary>Connecting drops the device that is in use, so it is done only if there is none.</summary>
    private async Task RequireDeviceAsync(CancellationToken cancellation)
    {
        const string None = "Not connected";
        const string Connect = ":DEV:CONN\n:DEV:CONN?";
        if ((await Client.QueryAsync(":DEV:CONN?", cancellation)).Text != None)
        {
            return;
        }

        if ((await Client.QueryAsync(Connect, cancellation)).Text == None)
        {
            throw Client.Connection.Failure(Connect, "the LibreVNA program has no device connected");
        }

        await Client.CheckAsync(Connect, cancellation);
    }

    private async Task<bool> IsFinishedAsync(string lines, CancellationToken cancellation)
    {
        var reply = await Client.QueryAsync(lines, cancellation);
        return reply.Text is "TRUE" or "FALSE" ? reply.Text == "TRUE" : throw Client.Connection.Junk(lines, reply, "TRUE or FALSE");
    }
}
